/**
 * Finds a text in what its tokens spell. A tokenizer may normalise the text, as Qwen's does to NFC
 * and SentencePiece's to NFKC, so both sides are compared in a form that no normalisation changes.
 */
import { FRAGMENT } from './import-spellings.ts';

/** Stands for every combining mark, since normalising reorders them. */
const MARK = '\u0301';
const NOT_ASCII = /[^\0-\x7f]/gu;
const SPACE = /\s/;
/** Tokenizers and templates add and drop white space. SentencePiece drops some of the others. */
const DROPPABLE = /[\s\p{Cc}\p{Cf}\p{M}\ufffd]/u;
/** Stands for every space outside ASCII, which may be in fragments, and so has to be found. */
const RARE_SPACE = '\u200b';
/** The longest that one character becomes under NFKD. */
const LONGEST_DECOMPOSITION = 18;

function fold(text: string): string {
  if (text.search(NOT_ASCII) < 0) return text;
  return text
    .replace(/[^\S\0-\x7f]/g, RARE_SPACE)
    .normalize('NFKD')
    .replace(/\p{M}/gu, MARK);
}

/** Fragments in a row. They spell at most `count` characters, and do not say which. */
interface FragmentRun {
  count: number;
  lastOwner: number;
  /** Whether the tokens have white space after it. */
  endsWord: boolean;
}

/** What the tokens spell, folded and without white space. A run of fragments is one character. */
export interface Spelled {
  characters: string;
  /** The token that each character comes from, or begins in. */
  owners: number[];
  /** By their places in `characters`. */
  runs: Map<number, FragmentRun>;
}

export function spell(tokens: string[]): Spelled {
  const spelled: Spelled = { characters: '', owners: [], runs: new Map() };
  let open: FragmentRun | undefined;
  tokens.forEach((token, owner) => {
    // SentencePiece's space, decoded by itself, is empty.
    for (const character of (fold(token) || ' ').split('')) {
      if (SPACE.test(character)) {
        if (open) open.endsWord = true;
        open = undefined;
      } else if (character === FRAGMENT && open) {
        open.count++;
        open.lastOwner = owner;
      } else {
        open = character === FRAGMENT ? { count: 1, lastOwner: owner, endsWord: false } : undefined;
        if (open) spelled.runs.set(spelled.owners.length, open);
        spelled.characters += character;
        spelled.owners.push(owner);
      }
    }
  });
  return spelled;
}

export function lastOwner({ owners, runs }: Spelled, place: number): number {
  return runs.get(place)?.lastOwner ?? owners[place];
}

/** The text from `from` to `to` lies in the run at `at`. With `at` -1, it was dropped. */
type Guess = [from: number, to: number, at: number, next: number];

/** One or more texts that follow each other, ready to be looked for. */
export class Sought {
  private readonly characters: string;
  /** In step with `characters`: a fragment wherever the text was not ASCII before folding. */
  private readonly origins: string;
  private readonly ends: number[] = [];
  /** Where the last search found each character; -1 if it was dropped. */
  private readonly places: Int32Array;
  /** Pairs of places that lead nowhere. Without them, a failing search takes exponential time. */
  private readonly tried = new Set<number>();
  private readonly spelled: Spelled;

  constructor(texts: string[], spelled: Spelled) {
    this.spelled = spelled;
    this.characters = '';
    for (const text of texts) this.ends.push((this.characters += fold(text)).length);
    this.origins = texts.join('').replace(NOT_ASCII, (each) => FRAGMENT.repeat(fold(each).length));
    this.places = new Int32Array(this.characters.length);
  }

  /** Where the texts end if they are spelled from `start` on, else -1. */
  endFrom(start: number): number {
    const { characters, places, spelled, tried } = this;
    const untried: Guess[] = [];
    let [index, at] = [0, start];
    while (index < characters.length) {
      const run = spelled.characters[at] === FRAGMENT ? spelled.runs.get(at) : undefined;
      if (!run && spelled.characters[at] === characters[index]) {
        places[index++] = at++;
        continue;
      }
      // The likeliest guess is pushed last.
      if (DROPPABLE.test(characters[index])) untried.push([index, index + 1, -1, at]);
      const pair = at * characters.length + index;
      if (run && !tried.has(pair)) {
        tried.add(pair);
        for (const end of this.endsOfRun(run, index)) untried.push([index, end, at, at + 1]);
      }
      const guess = untried.pop();
      if (!guess) return -1;
      places.fill(guess[2], guess[0], guess[1]);
      [index, at] = [guess[1], guess[3]];
    }
    tried.clear();
    return at;
  }

  /** The first and last place of one of the texts, after a search that found them. */
  placesOf(text: number): [first: number, last: number] | undefined {
    const own = this.places.subarray(this.ends[text - 1] ?? 0, this.ends[text]);
    const [first, last] = [own.find((at) => at >= 0), own.findLast((at) => at >= 0)];
    return first === undefined || last === undefined ? undefined : [first, last];
  }

  /** Where a run that begins at `from` may end, the likeliest last. */
  private endsOfRun({ count, endsWord }: FragmentRun, from: number): number[] {
    const { characters, origins } = this;
    const ends: number[] = [];
    for (let end = from + 1; end <= from + count * LONGEST_DECOMPOSITION; end++) {
      // A plain letter and its mark may have been composed, and then cut into bytes.
      const isComposed = characters[end] === MARK && !SPACE.test(characters[end - 1]);
      if (origins[end - 1] !== FRAGMENT && !isComposed) break;
      const next = characters[end] ?? ' ';
      if (!endsWord || next === RARE_SPACE || SPACE.test(next)) ends.push(end);
    }
    return endsWord ? ends : ends.reverse();
  }
}
