import { TEMPLATE_LENGTH } from '../../compute/best-windows.ts';
import type { Work } from '../../compute/compute.ts';
import { sharedFloats, sharedIntegers, spans, type Span } from '../../compute/matrix.ts';
import { positions, rowsWhere } from '../../compute/order.ts';
import { defineTask, type TaskContext } from '../../compute/task.ts';
import type { Candidates } from './candidates.ts';
import { mirrored, type Box } from './grey.ts';
import { miniatureOf, type Miniatures } from './miniatures.ts';
import { describeMiddle, findMiddles, layoutOf, stretchOf } from './windows.ts';

const TASK_POINTS = 128;

/** The pictures that are compared: each point's is that of its source row in `rows`. */
export interface Gallery {
  miniatures: Miniatures;
  rows: Int32Array;
}

/** For each entry of the candidates, where the other picture's middle best fits into the point's own. */
export interface Placements {
  correlations: Float32Array;
  /** Twice the window's number, plus 1 if the other is mirrored; and the stretch of its layout. */
  windows: Int32Array;
  stretches: Int32Array;
}

interface Placing extends Gallery {
  candidates: Candidates;
  /** Each picture's middle, and then that of its mirror image. */
  middles: Int16Array;
  span: Span;
  into: Placements;
}

const describeMiddles = defineTask(
  import.meta.url,
  'describe-middles',
  ({ miniatures, rows, middles, span }: Placing) => {
    for (let point = span.start; point < span.end; point++) {
      const grey = miniatureOf(miniatures, rows[point]);
      middles.set(describeMiddle(grey), 2 * point * TEMPLATE_LENGTH);
      middles.set(describeMiddle(mirrored(grey)), (2 * point + 1) * TEMPLATE_LENGTH);
    }
  },
);

function placeSpan(placing: Placing, { job }: TaskContext): void {
  const { miniatures, rows, candidates, middles, span, into } = placing;
  const [{ starts, others }, { aspects }] = [candidates, miniatures];
  const middlesOf = (point: number): Int16Array =>
    middles.subarray(2 * point * TEMPLATE_LENGTH, 2 * (point + 1) * TEMPLATE_LENGTH);
  for (let point = span.start; point < span.end; point++) {
    job.throwIfCancelled();
    const [grey, first] = [miniatureOf(miniatures, rows[point]), starts[point]];
    const listed = others.slice(first, starts[point + 1]);
    const stretches = listed.map((other) => stretchOf(aspects[rows[point]], aspects[rows[other]]));
    // A copy of another shape was either cropped or squeezed, so it is also looked for unstretched.
    for (const stretch of new Set([0, ...stretches])) {
      const slots = rowsWhere(
        positions(listed.length),
        (at) => !stretch || stretches[at] === stretch,
      );
      const sought = Array.from(slots, (at) => middlesOf(listed[at]));
      findMiddles(grey, layoutOf(stretch), sought).forEach(({ window, correlation }, at) => {
        const entry = first + slots[at >> 1];
        if (correlation <= into.correlations[entry]) return;
        into.correlations[entry] = correlation;
        into.windows[entry] = 2 * window + (at & 1);
        into.stretches[entry] = stretch;
      });
    }
  }
}

const place = defineTask(import.meta.url, 'place-pictures', placeSpan);

/** Tries each candidate at every coarse shift and scale, plain and mirrored. */
export async function placeCandidates(
  { compute, job }: Work,
  gallery: Gallery,
  candidates: Candidates,
): Promise<Placements> {
  const [count, entries] = [gallery.rows.length, candidates.others.length];
  const middles = new Int16Array(new SharedArrayBuffer(4 * count * TEMPLATE_LENGTH));
  const into = {
    correlations: sharedFloats(entries),
    windows: sharedIntegers(entries),
    stretches: sharedIntegers(entries),
  };
  const inputs = spans(count, TASK_POINTS).map((span) => ({
    ...gallery,
    candidates,
    middles,
    span,
    into,
  }));
  await compute.map(describeMiddles, inputs, job);
  await compute.map(place, inputs, job, 'Comparing pictures');
  return into;
}

export function placementAt(
  { windows, stretches }: Placements,
  entry: number,
): { box: Box; isMirrored: boolean } {
  const box = layoutOf(stretches[entry]).boxes[windows[entry] >> 1];
  return { box, isMirrored: (windows[entry] & 1) === 1 };
}
