import { bestWindows, CELLS, cellAt, slopePlane, templateAt } from '../../compute/best-windows.ts';
import { resampled, type Box, type Grey } from './grey.ts';

/**
 * A picture is laid on grids of so many half cells a side, and a window begins at every half cell.
 * The finer the grid, the smaller a part its windows show: from 89 % of the side down to 53 %.
 */
const GRIDS = [18, 20, 23, 26, 30];
/** What is looked for is a picture's middle, which a shifted copy still shows. */
const MIDDLE_GRID = 20;
const MARGIN = MIDDLE_GRID / 2 - CELLS;
/** Stretches are rounded to powers of this, and the alignment makes up the rest. */
const STRETCH_STEP = 1.2;
const MOST_STRETCH_STEPS = 3;
/** Slopes are stored as whole numbers, in steps of one over this. */
const SLOPE_STEPS = 64;

interface Grid {
  columns: number;
  rows: number;
}

/** The windows of any picture: `boxes` are what all of another picture takes if its middle is there. */
export interface Layout {
  grids: Grid[];
  boxes: Box[];
  /** Where each window begins in the plane, on which the grids lie one below another. */
  starts: Int32Array;
}

const layouts = new Map<number, Layout>();

/** How a box in one picture is stretched if it holds an undistorted other one, in whole steps. */
export function stretchOf(wholeAspect: number, partAspect: number): number {
  const steps = Math.round(Math.log(partAspect / wholeAspect) / Math.log(STRETCH_STEP));
  return Math.max(-MOST_STRETCH_STEPS, Math.min(MOST_STRETCH_STEPS, steps)) || 0;
}

export function layoutOf(stretch: number): Layout {
  const known = layouts.get(stretch);
  if (known) return known;
  const grids = GRIDS.map((size) => ({
    columns: Math.round(size * STRETCH_STEP ** Math.max(0, -stretch)),
    rows: Math.round(size * STRETCH_STEP ** Math.max(0, stretch)),
  })).filter(({ columns, rows }) => columns * rows <= Math.max(...GRIDS) ** 2);
  const [boxes, starts]: [Box[], number[]] = [[], []];
  let firstLine = 0;
  for (const { columns, rows } of grids) {
    const [width, height] = [MIDDLE_GRID / columns, MIDDLE_GRID / rows];
    for (let top = 0; top + 2 * CELLS <= rows; top++) {
      for (let left = 0; left + 2 * CELLS <= columns; left++) {
        boxes.push({ left: (left - MARGIN) / columns, top: (top - MARGIN) / rows, width, height });
        starts.push(cellAt(left, firstLine + top));
      }
    }
    firstLine += rows;
  }
  const layout = { grids, boxes, starts: Int32Array.from(starts) };
  layouts.set(stretch, layout);
  return layout;
}

/** The root keeps one strong edge from outweighing all the rest. */
function eased(slope: number): number {
  return (SLOPE_STEPS * slope) / Math.sqrt(Math.abs(slope) + 2);
}

/** Writes the differences from each cell to the next across, and to the next below. */
function writeSlopes(grey: Grey, { columns, rows }: Grid, firstLine: number): void {
  // Cells overlap by half, so their centres leave out half a step at each side.
  const box = {
    left: 0.5 / columns,
    top: 0.5 / rows,
    width: 1 - 1 / columns,
    height: 1 - 1 / rows,
  };
  const { width, height, values } = resampled(grey, box, columns - 1, rows - 1, 2);
  const plane = slopePlane();
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      const cell = cellAt(x, firstLine + y);
      if (x + 2 < width) plane[cell] = eased(values[at + 2] - values[at]);
      if (y + 2 < height) plane[cell + 1] = eased(values[at + 2 * width] - values[at]);
    }
  }
}

export function describeMiddle(grey: Grey): Int16Array {
  writeSlopes(grey, { columns: MIDDLE_GRID, rows: MIDDLE_GRID }, 0);
  return templateAt(cellAt(MARGIN, MARGIN));
}

/** For each of the middles, the one of the layout's boxes in which it fits the picture best. */
export function findMiddles(
  grey: Grey,
  { grids, starts }: Layout,
  middles: Int16Array[],
): { window: number; correlation: number }[] {
  let firstLine = 0;
  for (const grid of grids) {
    writeSlopes(grey, grid, firstLine);
    firstLine += grid.rows;
  }
  return middles.length > 0 && starts.length > 0 ? bestWindows(starts, middles) : [];
}
