/** The three regions of "Dataset Cartography: Mapping and Diagnosing Datasets with Training Dynamics". */
import type { Transform } from '../map/camera.ts';
import type { Point } from '../ui/drag.ts';
import type { Size } from '../ui/use-size.ts';
import { pixelOf, type Plane } from './plane.ts';

export interface Region {
  name: string;
  /** As in the paper, its rows are the third with the highest or the lowest of this. */
  measure: 'confidence' | 'variability';
  end: 'highest' | 'lowest';
  /** Where its name stands, as shares of the axes, and which end of the name is there. */
  place: Point & { anchor: 'start' | 'end' };
}

export const regions: Region[] = [
  {
    name: 'Easy to learn',
    measure: 'confidence',
    end: 'highest',
    place: { x: 0, y: 0.8, anchor: 'start' },
  },
  {
    name: 'Ambiguous',
    measure: 'variability',
    end: 'highest',
    place: { x: 1, y: 0.5, anchor: 'end' },
  },
  {
    name: 'Hard to learn',
    measure: 'confidence',
    end: 'lowest',
    place: { x: 0, y: 0.2, anchor: 'start' },
  },
];

/** 1 for the third of the known values that lies at one end. Among equals, the first rows count. */
export function thirdOf(values: Float32Array, end: Region['end']): Uint8Array {
  const known = values.filter(Number.isFinite).sort();
  const [count, mask] = [Math.ceil(known.length / 3), new Uint8Array(values.length)];
  const [edge, sign] = end === 'lowest' ? [known[count - 1], -1] : [known[known.length - count], 1];
  let left = count;
  for (let row = 0; row < values.length; row++)
    if (sign * (values[row] - edge) > 0) left -= mask[row] = 1;
  for (let row = 0; row < values.length && left > 0; row++)
    if (values[row] === edge) left -= mask[row] = 1;
  return mask;
}

/** The regions whose names are in view, each with its pixel. */
export function namesInView(
  plane: Plane,
  transform: Transform,
  size: Size,
): (Region & { at: Point })[] {
  return regions
    .map((region) => {
      const { x, y } = region.place;
      return { ...region, at: pixelOf(plane, transform, x * plane.widest, y) };
    })
    .filter(({ at: { x, y } }) => x >= 0 && x <= size.width && y >= 0 && y <= size.height);
}
