/**
 * A crowd is a large set of rows that a search cannot tell apart. All of them would fall into one
 * cell and list the same few neighbours, which makes the search, and what walks its graph, quadratic.
 */
import type { Work } from '../compute/compute.ts';
import { spans, type Matrix, type Span } from '../compute/matrix.ts';
import { positions, sortedBy } from '../compute/order.ts';
import { scramble } from '../compute/random.ts';
import { defineTask } from '../compute/task.ts';

const TASK_ROWS = 65_536;
/** Float32 products do not resolve rows that agree to so many bits of their largest value. */
const BITS = 12;

/** A 53-bit hash of each row, rounded to `BITS`. */
const hashRows = defineTask(
  import.meta.url,
  'hash-rows',
  ({ matrix: { data, columns }, span }: { matrix: Matrix; span: Span }) =>
    new Float64Array(span.end - span.start).map((_, at) => {
      const start = (span.start + at) * columns;
      let largest = 2 ** -126;
      for (let cell = start; cell < start + columns; cell++)
        largest = Math.max(largest, Math.abs(data[cell]));
      // Off the powers of two, since values such as 1 are common and may be a hair to either side.
      const exponent = Math.floor(Math.log2(largest) + 0.3);
      const scale = 2 ** (BITS - exponent);
      let [high, low] = [exponent, ~exponent];
      for (let cell = start; cell < start + columns; cell++) {
        const level = Math.floor(data[cell] * scale + 0.5) | 0;
        high = Math.imul(high ^ level, 0x9e3779b1);
        high ^= high >>> 15;
        low = Math.imul(low + level, 0x85ebca6b);
        low ^= low >>> 13;
      }
      return (scramble(high) >>> 11) * 2 ** 32 + scramble(low);
    }),
);

const groupHashes = defineTask(
  import.meta.url,
  'group-hashes',
  ({ hashes, fewest }: { hashes: Float64Array; fewest: number }) => {
    const [rising, crowds] = [sortedBy(positions(hashes.length), hashes), [] as Int32Array[]];
    for (let start = 0, end = 0; start < rising.length; start = end) {
      while (end < rising.length && hashes[rising[end]] === hashes[rising[start]]) end++;
      if (end - start >= fewest) crowds.push(rising.slice(start, end));
    }
    return crowds;
  },
);

/** The crowds of at least `fewest` rows, each ascending. */
export async function crowdsOf(
  { compute, job }: Work,
  matrix: Matrix,
  fewest: number,
): Promise<Int32Array[]> {
  const inputs = spans(matrix.rows, TASK_ROWS).map((span) => ({ matrix, span }));
  const hashes = new Float64Array(matrix.rows);
  (await compute.map(hashRows, inputs, job)).forEach((part, at) =>
    hashes.set(part, inputs[at].span.start),
  );
  return compute.run(groupHashes, { hashes, fewest }, job);
}
