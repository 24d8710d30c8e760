import type { Job } from '../../compute/job.ts';

const BYTES = 256;
/** Stands where there is no token: before a row's start, and for a missing prompt. */
export const BLANK = BYTES;
const FIRST_MERGED = BLANK + 1;
const MOST_TOKENS = 1024;
/** A rarer pair would make a token that the model could learn nothing about. */
const LEAST_COUNT = 5;
const MOST_REMEMBERED_WORDS = 100_000;

/** Tokens never cross these pieces. Digits stand alone, and the last case takes whatever is left. */
const WORD = / ?[\p{L}\p{M}]{1,24}| ?\p{N}| ?[^\s\p{L}\p{M}\p{N}]{1,8}|\s{1,8}(?!\S)|[^]/gu;

const utf8 = new TextEncoder();

/** Byte-pair encoding: the pair of tokens that each further token joins, as `pairOf` gives it. */
export type Merges = Int32Array;

function pairOf(left: number, right: number): number {
  return left * MOST_TOKENS + right;
}

function merged(tokens: number[], pair: number, token: number): number[] {
  const shorter: number[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const joins = at + 1 < tokens.length && pairOf(tokens[at], tokens[at + 1]) === pair;
    shorter.push(joins ? token : tokens[at]);
    if (joins) at++;
  }
  return shorter;
}

function holds(tokens: number[], pair: number): boolean {
  for (let at = 1; at < tokens.length; at++) {
    if (pairOf(tokens[at - 1], tokens[at]) === pair) return true;
  }
  return false;
}

/** Joins the commonest pair of neighbouring tokens, over and over. */
export function learnMerges(texts: string[], job: Job): Merges {
  const wordCounts = new Map<string, number>();
  for (const text of texts) {
    for (const word of text.match(WORD) ?? []) {
      wordCounts.set(word, (wordCounts.get(word) ?? 0) + 1);
    }
  }
  const words = Array.from(wordCounts, ([word, count]) => ({
    tokens: Array.from(utf8.encode(word)),
    count,
  }));
  const pairCounts = new Map<number, number>();
  const tally = (tokens: number[], count: number): void => {
    for (let at = 1; at < tokens.length; at++) {
      const pair = pairOf(tokens[at - 1], tokens[at]);
      const total = (pairCounts.get(pair) ?? 0) + count;
      if (total > 0) pairCounts.set(pair, total);
      else pairCounts.delete(pair);
    }
  };
  for (const { tokens, count } of words) tally(tokens, count);

  const merges: number[] = [];
  for (let token = FIRST_MERGED; token < MOST_TOKENS; token++) {
    job.progress('', token / MOST_TOKENS);
    let [best, most] = [-1, LEAST_COUNT - 1];
    pairCounts.forEach((count, pair) => {
      if (count > most) [best, most] = [pair, count];
    });
    if (best < 0) break;
    merges.push(best);
    for (const word of words) {
      if (!holds(word.tokens, best)) continue;
      tally(word.tokens, -word.count);
      word.tokens = merged(word.tokens, best, token);
      tally(word.tokens, word.count);
    }
  }
  return Int32Array.from(merges);
}

/** Every byte is a token, so any text can be written, in a script never seen as well. */
export class Tokeniser {
  /**
   * For each token, the UTF-16 length of the characters that begin in it. Cutting a text by these
   * spells its tokens; one that only continues a character is spelt as nothing.
   */
  readonly widths: number[];
  private readonly tokenOfPair = new Map<number, number>();
  private readonly known = new Map<string, number[]>();
  private readonly merges: Merges;

  constructor(merges: Merges) {
    this.merges = merges;
    this.widths = Array.from({ length: FIRST_MERGED }, (_, byte) =>
      byte === BLANK || (byte & 0xc0) === 0x80 ? 0 : byte >= 0xf0 ? 2 : 1,
    );
    merges.forEach((pair, at) => {
      this.tokenOfPair.set(pair, FIRST_MERGED + at);
      const [left, right] = [Math.floor(pair / MOST_TOKENS), pair % MOST_TOKENS];
      this.widths.push(this.widths[left] + this.widths[right]);
    });
  }

  encode(text: string): number[] {
    const tokens: number[] = [];
    for (const word of text.match(WORD) ?? []) {
      for (const token of this.known.get(word) ?? this.encodeWord(word)) tokens.push(token);
    }
    return tokens;
  }

  private encodeWord(word: string): number[] {
    let tokens = Array.from(utf8.encode(word));
    for (;;) {
      let earliest = Infinity;
      for (let at = 1; at < tokens.length; at++) {
        const token = this.tokenOfPair.get(pairOf(tokens[at - 1], tokens[at]));
        earliest = Math.min(earliest, token ?? Infinity);
      }
      if (earliest === Infinity) break;
      tokens = merged(tokens, this.merges[earliest - FIRST_MERGED], earliest);
    }
    if (this.known.size < MOST_REMEMBERED_WORDS) this.known.set(word, tokens);
    return tokens;
  }
}
