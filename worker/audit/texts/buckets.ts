/** Files each text under a few of its keys, so that copies meet in a bucket and little else does. */
import type { Work } from '../../compute/compute.ts';
import { sharedIntegers, spans, type Span } from '../../compute/matrix.ts';
import { defineTask } from '../../compute/task.ts';
import type { SharedSketches } from './distinct.ts';

/**
 * The rarest keys that another text has too find a lone copy, even inside a template. Among many
 * copies those are only what a few have changed alike, so keys of a typical frequency are added, by
 * least hash (MinHash), which the whole crowd agrees on.
 */
const FILED = { rarest: 6, typical: 4 };
export const ENTRIES = FILED.rarest + FILED.typical;
export const SPAN_TEXTS = 16_384;
const MOST_COUNT = 0xffff;
const MOST_COUNTERS = 2 ** 27;
/** Each task chains about this many entries. */
const PART_ENTRIES = 2 ** 20;

/** Text i has the entries from `i * ENTRIES` on. An entry that is not in use has -1 in both lists. */
export interface Buckets {
  /** The entry before it in its bucket, or -1. */
  previous: Int32Array;
  /** The first text in its bucket, or -1 if that is its own. */
  first: Int32Array;
  /** Stock keys are taken out of the sketches: a text's others now end here. */
  ends: Int32Array;
}

/** Keys share a counter now and then, which only makes a rare one pass for a little less rare. */
const countKeys = defineTask(import.meta.url, 'count-keys', (keys: Int32Array, { job }) => {
  const size = Math.min(MOST_COUNTERS, 2 ** Math.ceil(Math.log2(1.5 * keys.length + 2 ** 16)));
  const counts = new Uint16Array(new SharedArrayBuffer(2 * size));
  for (const { start, end } of spans(keys.length, 2 ** 20)) {
    job.throwIfCancelled();
    for (let at = start; at < end; at++) {
      const slot = keys[at] & (size - 1);
      if (counts[slot] < MOST_COUNT) counts[slot]++;
    }
  }
  return counts;
});

interface Choosing extends Pick<SharedSketches, 'starts' | 'keys'> {
  counts: Uint16Array;
  mostHolders: number;
  span: Span;
  /** `ENTRIES` keys for each text, filled up with 0. */
  filed: Int32Array;
  ends: Int32Array;
}

const chooseKeys = defineTask(import.meta.url, 'choose-keys', (choosing: Choosing) => {
  const { starts, keys, counts, mostHolders, span, filed, ends } = choosing;
  const [base, mask] = [starts[span.start], counts.length - 1];
  // In one run, so that the processor can wait for many counters at a time.
  const holders = new Uint16Array(starts[span.end] - base);
  for (let at = 0; at < holders.length; at++) holders[at] = counts[keys[base + at] & mask];

  const [rarest, octaves] = [new Int32Array(FILED.rarest + 1), new Int32Array(17)];
  for (let text = span.start; text < span.end; text++) {
    const [from, to] = [starts[text] - base, starts[text + 1] - base];
    let taken = 0;
    octaves.fill(0);
    for (let at = from; at < to; at++) {
      octaves[31 - Math.clz32(holders[at])]++;
      if (holders[at] < 2) continue;
      let place = taken;
      for (; place > 0 && holders[rarest[place - 1]] > holders[at]; place--)
        rarest[place] = rarest[place - 1];
      rarest[place] = at;
      taken = Math.min(FILED.rarest, taken + 1);
    }
    let median = 0;
    for (let below = octaves[0]; 2 * below < to - from;) below += octaves[++median];

    let entry = text * ENTRIES;
    for (let rank = 0; rank < taken; rank++) filed[entry++] = keys[base + rarest[rank]];
    for (let at = from, typical = 0; median > 0 && at < to && typical < FILED.typical; at++) {
      if (holders[at] < 2 || Math.abs(31 - Math.clz32(holders[at]) - median) > 1) continue;
      typical++;
      let rank = 0;
      while (rank < taken && rarest[rank] !== at) rank++;
      if (rank === taken) filed[entry++] = keys[base + at];
    }

    let end = starts[text];
    for (let at = from; at < to; at++)
      if (holders[at] <= mostHolders) keys[end++] = keys[base + at];
    ends[text] = end;
  }
});

interface Chaining extends Omit<Buckets, 'ends'> {
  filed: Int32Array;
  /** The task takes the keys that leave `part` when divided by `parts`, a power of two. */
  part: number;
  parts: number;
}

const chainEntries = defineTask(import.meta.url, 'chain-entries', (chaining: Chaining) => {
  const { filed, previous, first, part, parts } = chaining;
  let count = 0;
  for (let entry = 0; entry < filed.length; entry++)
    if ((filed[entry] & (parts - 1)) === part && filed[entry] !== 0) count++;
  const [mask, shift] = [2 ** Math.ceil(Math.log2(1.5 * count + 1)) - 1, Math.log2(parts)];
  // Each slot holds a key, its bucket's last entry and its first text.
  const table = new Int32Array(3 * (mask + 1));
  for (let entry = 0; entry < filed.length; entry++) {
    const key = filed[entry];
    if ((key & (parts - 1)) !== part || key === 0) continue;
    let slot = (key >>> shift) & mask;
    while (table[3 * slot] !== 0 && table[3 * slot] !== key) slot = (slot + 1) & mask;
    if (table[3 * slot] === key) {
      previous[entry] = table[3 * slot + 1];
      first[entry] = table[3 * slot + 2];
    } else {
      table[3 * slot] = key;
      table[3 * slot + 2] = Math.floor(entry / ENTRIES);
    }
    table[3 * slot + 1] = entry;
  }
});

/** A key that more than `mostHolders` texts have is stock. */
export async function fillBuckets(
  { compute, job }: Work,
  { starts, keys, lengths: { length: count } }: SharedSketches,
  mostHolders: number,
  stage: string,
): Promise<Buckets> {
  const counts = await compute.run(countKeys, keys, job);
  const [filed, ends] = [sharedIntegers(count * ENTRIES), sharedIntegers(count)];
  const choosing = { starts, keys, counts, filed, ends };
  const limit = Math.min(MOST_COUNT - 1, mostHolders);
  const inputs = spans(count, SPAN_TEXTS).map((span) => ({
    ...choosing,
    mostHolders: limit,
    span,
  }));
  await compute.map(chooseKeys, inputs, job, stage);

  const [previous, first] = [0, 1].map(() => sharedIntegers(filed.length).fill(-1));
  const parts = Math.min(8, 2 ** Math.ceil(Math.log2(1 + filed.length / PART_ENTRIES)));
  const chains = Array.from({ length: parts }, (_, part) => {
    return { filed, previous, first, part, parts };
  });
  await compute.map(chainEntries, chains, job);
  return { previous, first, ends };
}
