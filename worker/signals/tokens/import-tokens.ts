import { InputError } from '../../../protocol/errors.ts';
import { isAbsent, isTarget, numberOf, topOf, type ListName, type Lists } from './import-record.ts';
import { summariseTop } from './import-top.ts';
import type { TokenSignals } from './token-signals.ts';

/** The room that is left beyond the estimate. Pages that are never written take no memory. */
const HEADROOM = 1.15;

const kinds = {
  target: [Uint8Array, 1],
  logprob: [Float32Array, 1],
  refLogprob: [Float32Array, 1],
  tokenBrier: [Float32Array, 1],
  topLogits: [Float32Array, 2],
  topEntropy: [Float32Array, 1],
  tokens: [Uint32Array, 1],
  tokenIds: [Uint32Array, 1],
} as const;

type ArrayName = keyof typeof kinds;
type Arrays = Pick<TokenSignals, ArrayName>;
type Numbers = NonNullable<Arrays[ArrayName]>;

function arraysFor(lists: Lists): ArrayName[] {
  const needed: Record<ArrayName, unknown> = {
    target: true,
    logprob: true,
    refLogprob: lists.ref_logprob,
    tokenBrier: lists.sum_p2 ?? lists.top_logprobs,
    topLogits: lists.lse,
    topEntropy: !lists.lse && lists.top_logprobs,
    tokens: lists.tokens,
    tokenIds: lists.token_ids,
  };
  return (Object.keys(kinds) as ArrayName[]).filter((name) => needed[name]);
}

/** The per-token values of the rows, one row after another as they are read. */
export class TokenStore {
  count = 0;
  private arrays: Arrays = { target: new Uint8Array(), logprob: new Float32Array() };
  /** Those of the first record, which all must have. */
  private fields: ListName[] | undefined;
  private readonly spellings = new Map<string, number>();
  private hasRival = false;
  private readonly gaps = { sum: 0, count: 0 };

  /** `fraction` is how much of the file has been read. Gives the means over the row's targets. */
  add(lists: Lists, fraction: number): { loss: number; brier: number } {
    const { length } = lists.logprob;
    if (length === 0) return { loss: NaN, brier: NaN };
    this.requireFields(lists);
    if (this.count + length > this.arrays.target.length) this.grow(lists, length, fraction);
    const { target, logprob, tokenBrier } = this.arrays;
    let [targets, loss, brier] = [0, 0, 0];
    for (let at = 0; at < length; at++, this.count++) {
      this.addToken(lists, at);
      if (!target[this.count]) continue;
      targets++;
      loss -= logprob[this.count];
      brier += tokenBrier?.[this.count] ?? NaN;
    }
    return { loss: loss / targets, brier: brier / targets };
  }

  /** Lists that hold only the text's own token say nothing about its rivals. */
  finish(): Arrays & Pick<TokenSignals, 'spellings' | 'brierGap'> {
    const { arrays, count, gaps, hasRival, fields = [] } = this;
    const cut = Object.entries(arrays).map(([name, values]) => [
      name,
      values.subarray(0, count * kinds[name as ArrayName][1]),
    ]);
    return {
      ...(Object.fromEntries(cut) as Arrays),
      ...(!hasRival && { topEntropy: undefined }),
      ...(!hasRival && !fields.includes('sum_p2') && { tokenBrier: undefined }),
      spellings: arrays.tokens && [...this.spellings.keys()],
      brierGap: hasRival && gaps.count > 0 ? gaps.sum / gaps.count : undefined,
    };
  }

  private requireFields(lists: Lists): void {
    const names = Object.keys(lists) as ListName[];
    const fields = (this.fields ??= names);
    const [missing, extra] = [
      fields.find((name) => !lists[name]),
      names.find((name) => !fields.includes(name)),
    ];
    if (missing) throw new InputError(`${missing} is missing, though earlier lines have it`);
    if (extra) throw new InputError(`${extra} is given here, but is missing from earlier lines`);
    if (lists.lse && !lists.top_logprobs)
      throw new InputError('top_logprobs is missing, without which lse gives no logits');
  }

  /** Sized for the whole file from its tokens per byte so far, since doubling would double the peak. */
  private grow(lists: Lists, more: number, fraction: number): void {
    const needed = this.count + more;
    const expected = fraction < 0.01 ? 2 * needed : needed / fraction;
    const capacity = Math.ceil(HEADROOM * expected);
    const arrays: Partial<Record<ArrayName, Numbers>> = this.arrays;
    for (const name of arraysFor(lists)) {
      const [Kind, width] = kinds[name];
      const buffer: ArrayBufferLike = new SharedArrayBuffer(
        capacity * width * Kind.BYTES_PER_ELEMENT,
      );
      const grown = new (Kind as new (buffer: ArrayBufferLike) => Numbers)(buffer);
      grown.set(arrays[name]?.subarray(0, this.count * width) ?? []);
      arrays[name] = grown;
    }
  }

  /** A token without a score is no target, and its values stay 0. */
  private addToken(lists: Lists, at: number): void {
    const { arrays, count: to, spellings } = this;
    if (arrays.tokens) {
      const spelling = String(lists.tokens?.[at] ?? '');
      if (!spellings.has(spelling)) spellings.set(spelling, spellings.size);
      arrays.tokens[to] = spellings.get(spelling) as number;
    }
    if (arrays.tokenIds)
      arrays.tokenIds[to] = numberOf(lists.token_ids?.[at], 'id', 'token_ids', at);
    const target = isTarget(lists, at);
    const isUnscored = (list: unknown[] | undefined): boolean =>
      !list || (!target && isAbsent(list[at]));
    if (isUnscored(lists.logprob) || (at === 0 && isAbsent(lists.logprob[0]))) return;
    const logprob = numberOf(lists.logprob[at], 'logprob', 'logprob', at);
    arrays.target[to] = Number(target);
    arrays.logprob[to] = logprob;
    if (arrays.refLogprob && !isUnscored(lists.ref_logprob))
      arrays.refLogprob[to] = numberOf(lists.ref_logprob?.[at], 'logprob', 'ref_logprob', at);

    let sumOfSquares: number | undefined;
    if (!isUnscored(lists.top_logprobs)) {
      const rank = isUnscored(lists.rank)
        ? undefined
        : numberOf(lists.rank?.[at], 'rank', 'rank', at);
      const top = summariseTop(topOf(lists.top_logprobs?.[at], at), logprob, rank);
      this.hasRival ||= top.hasRival;
      sumOfSquares = top.sumOfSquares;
      if (target && !lists.sum_p2) {
        this.gaps.sum += top.gap;
        this.gaps.count++;
      }
      if (arrays.topEntropy) arrays.topEntropy[to] = top.entropy;
      if (arrays.topLogits && !isUnscored(lists.lse)) {
        if (top.second === -Infinity)
          throw new InputError(`top_logprobs[${at}] needs two values for lse to give two logits`);
        const lse = numberOf(lists.lse?.[at], 'any', 'lse', at);
        arrays.topLogits[2 * to] = top.largest + lse;
        arrays.topLogits[2 * to + 1] = top.second + lse;
      }
    }
    if (!isUnscored(lists.sum_p2))
      sumOfSquares = numberOf(lists.sum_p2?.[at], 'sum_p2', 'sum_p2', at);
    if (arrays.tokenBrier && sumOfSquares !== undefined)
      arrays.tokenBrier[to] = Math.max(0, 1 - 2 * Math.exp(logprob) + sumOfSquares);
  }
}
