import type { Pixels } from '../embedding.ts';
import { COLOUR_BINS, colourHistogram } from './colours.ts';
import { edgeHistograms, type EdgeGrid } from './edges.ts';
import { average, createPlane, mixChannels, SIDE, type Plane } from './planes.ts';
import { LINE_KINDS, lineStrengths } from './texture.ts';

const LIGHT = [0.299, 0.587, 0.114];
const RED_AGAINST_GREEN = [1, -1, 0];
const BLUE_AGAINST_YELLOW = [-0.5, -0.5, 1];

/** Each thread's own, reused from picture to picture. */
const full = createPlane(SIDE);
const half = createPlane(SIDE / 2);
const quarter = { light: createPlane(16), red: createPlane(16), blue: createPlane(16) };

interface Part {
  length: number;
  weight: number;
  fill(into: Float32Array): void;
}

function edges(plane: Plane, grid: EdgeGrid, weight: number): Part {
  const length = grid.cells ** 2 * grid.directions;
  return { length, weight, fill: (into) => edgeHistograms(plane, grid, into) };
}

function lines(plane: Plane, cells: number, weight: number): Part {
  const length = cells ** 2 * LINE_KINDS;
  return { length, weight, fill: (into) => lineStrengths(plane, cells, into) };
}

function layout(plane: Plane, side: number, weight: number): Part {
  const fill = (values: Float32Array): void => average(plane, { side, values });
  return { length: side * side, weight: weight / side, fill };
}

/** Between photographs, the weights give edges and texture about half of the squared distance. */
const parts: Part[] = [
  edges(full, { cells: 7, directions: 8, signed: false }, 3),
  edges(half, { cells: 4, directions: 12, signed: true }, 2),
  edges(quarter.light, { cells: 2, directions: 12, signed: true }, 1.5),
  lines(full, 4, 2),
  lines(half, 2, 1.5),
  layout(quarter.light, 8, 3),
  layout(quarter.red, 4, 4),
  layout(quarter.blue, 4, 4),
  {
    length: COLOUR_BINS,
    weight: 1.6,
    fill: (into) => colourHistogram(quarter.light, quarter.red, quarter.blue, into),
  },
];

export const DESCRIPTION_LENGTH = parts.reduce((sum, part) => sum + part.length, 0);

/** Writes the features of pixels within `SIDE` × `SIDE` into zeroed `into`. */
export function describePixels(pixels: Pixels, into: Float32Array): void {
  if (pixels.channels === 3) {
    mixChannels(pixels, RED_AGAINST_GREEN, full);
    average(full, quarter.red);
    mixChannels(pixels, BLUE_AGAINST_YELLOW, full);
    average(full, quarter.blue);
  } else {
    quarter.red.values.fill(0);
    quarter.blue.values.fill(0);
  }
  mixChannels(pixels, LIGHT, full);
  average(full, half);
  average(half, quarter.light);

  let start = 0;
  for (const { length, weight, fill } of parts) {
    const values = into.subarray(start, (start += length));
    fill(values);
    for (let at = 0; at < length; at++) values[at] *= weight;
  }
}
