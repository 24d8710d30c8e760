/** Picks the pairs worth comparing. A text's work is bounded, however full its buckets are. */
import type { Span } from '../../compute/matrix.ts';
import { defineTask } from '../../compute/task.ts';
import { ENTRIES, type Buckets } from './buckets.ts';
import { TEMPLATED } from './compare.ts';
import type { SharedSketches } from './distinct.ts';
import { LETTER_BINS } from './sketches.ts';
import { SHORT_TEXT, typoLimit } from './typos.ts';

/** In each bucket a text meets the first, around which a crowd gathers, and so many before itself. */
const WINDOW = 4;
/** Of those that may be its copies, it is compared with the likest and the earliest. */
const COMPARED = { likest: 3, earliest: 2 };
/** Texts that share three quarters of their phrases share more than this of their keys. */
const OVERLAP = { share: 0.5, fewestKeys: 3 };
/** Keys only estimate how much of a text is a template, so the estimate is widened. */
const OWN_MARGIN = 1.5;

type Index = SharedSketches & Buckets;

/** How many keys of the larger sketch the other lacks; Infinity beyond `most`. */
function missingKeys({ starts, ends, keys }: Index, a: number, b: number, most: number): number {
  let [i, j] = [starts[a], starts[b]];
  let [onlyA, onlyB] = [0, 0];
  while (i < ends[a] && j < ends[b]) {
    if (keys[i] === keys[j]) {
      i++;
      j++;
    } else if (keys[i] < keys[j]) {
      i++;
      if (++onlyA > most) return Infinity;
    } else {
      j++;
      if (++onlyB > most) return Infinity;
    }
  }
  const missing = Math.max(onlyA + ends[a] - i, onlyB + ends[b] - j);
  return missing > most ? Infinity : missing;
}

/** A typo changes the counts of at most two letters, so no fewer typos can part the texts. */
function fewestTypos({ bags }: Index, a: number, b: number): number {
  let sum = 0;
  for (let bin = 0; bin < LETTER_BINS; bin++)
    sum += Math.abs(((bags[a * LETTER_BINS + bin] - bags[b * LETTER_BINS + bin]) << 24) >> 24);
  return sum / 2;
}

function ownShare({ starts, ends }: Index, text: number): number {
  const share = (OWN_MARGIN * (ends[text] - starts[text] + 1)) / (starts[text + 1] - starts[text]);
  return share <= TEMPLATED ? share : 1;
}

/** How far apart two texts seem, from 0 to 1; Infinity if they cannot be copies. */
function gapBetween(index: Index, a: number, b: number): number {
  const { lengths, templates, starts, ends } = index;
  if (templates[a] === templates[b]) return Infinity;
  const [ofA, ofB] = [ends[a] - starts[a], ends[b] - starts[b]];
  const [size, length] = [Math.max(ofA, ofB), Math.max(lengths[a], lengths[b])];
  const limit = typoLimit(length, Math.max(ownShare(index, a), ownShare(index, b)));
  if (length >= SHORT_TEXT && Math.abs(lengths[a] - lengths[b]) <= limit) {
    const typos = fewestTypos(index, a, b);
    if (typos <= limit) return (missingKeys(index, a, b, size) + typos) / (size + limit);
  }
  const most = (1 - OVERLAP.share) * size;
  if (size < OVERLAP.fewestKeys || Math.abs(ofA - ofB) > most) return Infinity;
  return missingKeys(index, a, b, most) / size;
}

/** Pairs of a text of the span and an earlier one, the earlier first. */
export const proposePairs = defineTask(
  import.meta.url,
  'propose-pairs',
  ({ index, span }: { index: Index; span: Span }): Int32Array => {
    const { previous, first } = index;
    const [pairs, met]: number[][] = [[], []];
    const meet = (other: number): unknown => met.includes(other) || met.push(other);
    for (let text = span.start; text < span.end; text++) {
      met.length = 0;
      for (let entry = text * ENTRIES; entry < (text + 1) * ENTRIES; entry++) {
        if (first[entry] < 0) continue;
        meet(first[entry]);
        for (
          let at = previous[entry], seen = 0;
          at >= 0 && seen < WINDOW;
          at = previous[at], seen++
        )
          meet(Math.floor(at / ENTRIES));
      }
      const close: { other: number; gap: number }[] = [];
      for (const other of met) {
        const gap = gapBetween(index, other, text);
        if (gap < Infinity) close.push({ other, gap });
      }
      const likest = close.sort((a, b) => a.gap - b.gap).splice(0, COMPARED.likest);
      const earliest = close.sort((a, b) => a.other - b.other).slice(0, COMPARED.earliest);
      for (const { other } of likest.concat(earliest)) pairs.push(other, text);
    }
    return Int32Array.from(pairs);
  },
);
