/** Template matching by normalised correlation, on a plane of slopes that each thread has. */
import { createMemory, kernelsOf, type Kernel } from './kernels/kernel.ts';

/** A window takes every second cell of the plane, this many a side. A cell holds two slopes. */
export const CELLS = 8;
export const TEMPLATE_LENGTH = 2 * CELLS * CELLS;
/** A template's length, which leaves its products with slopes of up to 2,000 within 32 bits. */
const UNIT = 8192;

/** A line holds its even cells and then its odd ones, so that a window's line is in one piece. */
const LINE = 96;
const MOST = { lines: 160, windows: 1024, templates: 256 };
/** Addresses in bytes. An entry of the list is a window's address and one over its length. */
const LIST = 2 * LINE * MOST.lines;
const MASK = LIST + 8 * MOST.windows;
const TEMPLATES = MASK + 2 * TEMPLATE_LENGTH;
const RESULTS = TEMPLATES + 2 * TEMPLATE_LENGTH * MOST.templates;

/** Where a cell's slope across lies in the plane, which is 48 cells wide. Its slope down follows. */
export function cellAt(x: number, y: number): number {
  return y * LINE + (x & 1) * (LINE / 2) + (x & ~1);
}

/** The slopes of a window's last column and line lead out of it, and do not count. */
const INSIDE = Int16Array.from({ length: TEMPLATE_LENGTH }, (_, at) => {
  const place = at % 2 === 0 ? (at / 2) % CELLS : Math.floor(at / 2 / CELLS);
  return place < CELLS - 1 ? -1 : 0;
});

interface Workspace {
  measure: Kernel;
  match: Kernel;
  shorts: Int16Array;
  integers: Int32Array;
  floats: Float32Array;
}

let workspace: Workspace | undefined;

function ownWorkspace(): Workspace {
  if (workspace) return workspace;
  const memory = createMemory(RESULTS + 8 * MOST.templates, false);
  const shorts = new Int16Array(memory.buffer);
  shorts.set(INSIDE, MASK / 2);
  const [integers, floats] = [new Int32Array(memory.buffer), new Float32Array(memory.buffer)];
  const { measure, match } = kernelsOf('best-windows', memory);
  return (workspace = { measure, match, shorts, integers, floats });
}

/** To be filled, and then used with no `await` between. */
export function slopePlane(): Int16Array {
  return ownWorkspace().shorts.subarray(0, LIST / 2);
}

/** The window of the plane that begins at `start`, to be looked for in other planes. */
export function templateAt(start: number): Int16Array {
  const { shorts } = ownWorkspace();
  const template = INSIDE.slice();
  let squares = 1;
  for (let at = 0; at < TEMPLATE_LENGTH; at++) {
    template[at] &= shorts[start + 2 * LINE * Math.floor(at / (2 * CELLS)) + (at % (2 * CELLS))];
    squares += template[at] * template[at];
  }
  const factor = UNIT / Math.sqrt(squares);
  for (let at = 0; at < TEMPLATE_LENGTH; at++) template[at] = Math.round(template[at] * factor);
  return template;
}

/** The best of the windows at `starts` for each template. Each of `sets` holds equally many. */
export function bestWindows(
  starts: Int32Array,
  sets: Int16Array[],
): { window: number; correlation: number }[] {
  const { measure, match, shorts, integers, floats } = ownWorkspace();
  for (let at = 0; at < starts.length; at++) integers[LIST / 4 + 2 * at] = 2 * starts[at];
  const listEnd = LIST + 8 * starts.length;
  measure(LIST, listEnd, MASK);

  const found = [];
  const [{ length }] = sets;
  const atOnce = Math.floor((MOST.templates * TEMPLATE_LENGTH) / length);
  for (let first = 0; first < sets.length; first += atOnce) {
    const some = sets.slice(first, first + atOnce);
    some.forEach((set, at) => shorts.set(set, TEMPLATES / 2 + at * length));
    match(LIST, listEnd, TEMPLATES, TEMPLATES + 2 * length * some.length, RESULTS);
    for (let at = 0; at < (some.length * length) / TEMPLATE_LENGTH; at++) {
      const window = (integers[RESULTS / 4 + 2 * at] - LIST) / 8;
      found.push({ window, correlation: floats[RESULTS / 4 + 2 * at + 1] / UNIT });
    }
  }
  return found;
}
