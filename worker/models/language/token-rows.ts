import type { Job } from '../../compute/job.ts';
import { sharedIntegers } from '../../compute/matrix.ts';
import { joinRows } from '../../compute/order.ts';
import type { Segment } from '../../dataset/corpus/corpus.ts';
import { BLANK, type Tokeniser } from './tokeniser.ts';

/** How many tokens stand for a prompt. */
export const GIST = 8;

/** Rows of text as tokens, end to end. A token's position in `tokens` is its place. */
export interface TokenRows {
  vocabulary: number;
  tokens: Int32Array;
  /** Row r has the places from `starts[r]` up to `starts[r + 1]`. */
  starts: Int32Array;
  /** The places of the tokens that a model is trained on, ascending. */
  targets: Int32Array;
  /** Cuts `targets` into rows, as `starts` cuts `tokens`. */
  targetStarts: Int32Array;
  /** For each row, the `GIST` latest-learnt, and so rarest, tokens before its first target. */
  gists: Int32Array;
}

export function rowCountOf({ starts }: TokenRows): number {
  return starts.length - 1;
}

/** The places of a row's target tokens. */
export function targetsOf({ targets, targetStarts }: TokenRows, row: number): Int32Array {
  return targets.subarray(targetStarts[row], targetStarts[row + 1]);
}

export function tokenRowsOf(tokeniser: Tokeniser, rows: Segment[][], job: Job): TokenRows {
  const [tokens, targets]: number[][] = [[], []];
  const [starts, targetStarts] = [[0], [0]];
  const gists = new Int32Array(rows.length * GIST).fill(BLANK);
  rows.forEach((segments, row) => {
    job.throwIfCancelled();
    for (const { text, target } of segments) {
      for (const token of tokeniser.encode(text)) {
        if (target) targets.push(tokens.length);
        tokens.push(token);
      }
    }
    const prompt = new Set(tokens.slice(starts[row], targets[targetStarts[row]]));
    gists.set(Int32Array.from(prompt).sort().subarray(-GIST), row * GIST);
    starts.push(tokens.length);
    targetStarts.push(targets.length);
  });
  return {
    vocabulary: tokeniser.widths.length,
    tokens: Int32Array.from(tokens),
    starts: Int32Array.from(starts),
    targets: Int32Array.from(targets),
    targetStarts: Int32Array.from(targetStarts),
    gists,
  };
}

/** The parts' rows one after another, in shared memory. There must be a part. */
export function joinTokenRows(parts: TokenRows[]): TokenRows {
  type Field = Exclude<keyof TokenRows, 'vocabulary'>;
  /** Values that are positions in the field `within` move as that field's parts do. */
  const joined = (field: Field, within?: Field, skipped = 0): Int32Array => {
    const length = parts.reduce((sum, part) => sum + part[field].length - skipped, skipped);
    const all = sharedIntegers(length);
    let [filled, offset] = [skipped, 0];
    for (const part of parts) {
      for (const value of part[field].subarray(skipped)) all[filled++] = value + offset;
      if (within) offset += part[within].length;
    }
    return all;
  };
  return {
    vocabulary: parts[0].vocabulary,
    tokens: joined('tokens'),
    starts: joined('starts', 'tokens', 1),
    targets: joined('targets', 'tokens'),
    targetStarts: joined('targetStarts', 'targets', 1),
    gists: joined('gists'),
  };
}

/** Up to `most` of `places`, evenly spaced. `phase`, in [0, 1), says which. */
export function spread(places: Int32Array, most: number, phase = 0.5): Int32Array {
  if (places.length <= most) return places;
  return new Int32Array(most).map(
    (_, at) => places[Math.floor(((at + phase) * places.length) / most)],
  );
}

/** The places of all the rows' target tokens. */
export function targetsOfAll(text: TokenRows, rows: Int32Array): Int32Array {
  return joinRows(Array.from(rows, (row) => targetsOf(text, row)));
}

/** Each part's mean of `values`, which are in step with the joined parts; 0 for an empty part. */
export function meansByPart(parts: Int32Array[], values: Float32Array): Float32Array {
  let at = 0;
  return Float32Array.from(parts, ({ length }) => {
    let sum = 0;
    for (const end = at + length; at < end; at++) sum += values[at];
    return sum / Math.max(1, length);
  });
}
