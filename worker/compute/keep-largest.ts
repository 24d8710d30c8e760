import { createMemory, kernelsOf, type Kernel } from './kernels/kernel.ts';

/** Values are copied in by this many at a time, which a core's own cache holds. */
const PART_VALUES = 16_384;
/** The scan reads 16 values at a time, and so past the end of the last line. */
const SLACK_BYTES = 64;

/** Lists of `size` values each, falling, with an id for every value. */
export interface RankedLists {
  size: number;
  ids: Int32Array;
  closeness: Float32Array;
}

interface Workspace {
  merge: Kernel;
  floats: Float32Array;
  integers: Int32Array;
}

/** One for the thread, holding nothing between calls. */
let workspace: Workspace | undefined;

function workspaceOf(cells: number): Workspace {
  const bytes = 4 * cells + SLACK_BYTES;
  if (workspace && workspace.floats.byteLength >= bytes) return workspace;
  const memory = createMemory(2 * bytes, false);
  const [floats, integers] = [new Float32Array(memory.buffer), new Int32Array(memory.buffer)];
  return (workspace = { merge: kernelsOf('keep-largest', memory).merge, floats, integers });
}

/**
 * Merges each line of `block`, whose columns are called `offered`, into the list that `slots` names
 * for it. Of equal values the earlier stays ahead. No slot may be named twice.
 */
export function keepLargest(
  { size, ids, closeness }: RankedLists,
  slots: Int32Array,
  block: Float32Array,
  offered: Int32Array,
): void {
  const [width, padded] = [offered.length, 4 * Math.ceil(size / 4)];
  if (width === 0 || size === 0) return;
  const partLines = Math.ceil(PART_VALUES / (width + 2 * padded));
  const offeredAt = 2 * padded * partLines;
  const linesAt = offeredAt + 4 * Math.ceil(width / 4);
  const { merge, floats, integers } = workspaceOf(linesAt + partLines * width);
  integers.set(offered, offeredAt);

  for (let first = 0; first < slots.length; first += partLines) {
    const lines = Math.min(partLines, slots.length - first);
    floats.set(block.subarray(first * width, (first + lines) * width), linesAt);
    for (let line = 0; line < lines; line++) {
      const own = slots[first + line] * size;
      for (let rank = 0, at = 2 * padded * line; rank < size; rank++, at++) {
        floats[at] = closeness[own + rank];
        integers[at + padded] = ids[own + rank];
      }
    }
    const linesEnd = linesAt + lines * width;
    merge(4 * linesAt, 4 * linesEnd, 4 * width, 4 * offeredAt, 0, 4 * padded, 4 * (size - 1));
    for (let line = 0; line < lines; line++) {
      const own = slots[first + line] * size;
      for (let rank = 0, at = 2 * padded * line; rank < size; rank++, at++) {
        closeness[own + rank] = floats[at];
        ids[own + rank] = integers[at + padded];
      }
    }
  }
}
