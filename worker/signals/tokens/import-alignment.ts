import type { Segment } from '../../dataset/corpus/corpus.ts';

/** Stands for bytes that are only part of a character. */
const FRAGMENT = '\ufffd';
const SPACE = /\s/;
const LONGEST_FIRST_TOKEN = 64;

/** What the tokens spell, without white space, which tokenizers and templates add and drop. */
interface Spelled {
  characters: string;
  /** The token that each character comes from. */
  owners: number[];
}

function byteText(hex: string): string {
  const code = parseInt(hex, 16);
  return code < 0x80 ? String.fromCharCode(code) : FRAGMENT;
}

/** Servers give tokens decoded, or as the vocabulary spells them: "▁a", "Ġa", "<0x0A>", "bytes:\xe2". */
export function decodedTokens(tokens: string[], text: string): string[] {
  const isMarked = (marks: RegExp): boolean =>
    !marks.test(text) && tokens.some((token) => marks.test(token));
  const [isByteLevel, isSentencePiece] = [/[ĠĊ]/, /▁/].map(isMarked);
  return tokens.map((token) => {
    if (/^<0x[\da-f]{2}>$/i.test(token)) return byteText(token.slice(3, 5));
    if (token.startsWith('bytes:'))
      return token.slice(6).replace(/\\x([\da-f]{2})/gi, (_, hex: string) => byteText(hex));
    if (isSentencePiece) return token.replaceAll('▁', ' ');
    if (!isByteLevel) return token;
    return token.replace(/[^ -~]/g, (mark) =>
      mark >= 'Ā' && mark <= 'Ġ' ? String.fromCharCode(mark.charCodeAt(0) - 0x100) : FRAGMENT,
    );
  });
}

function spell(tokens: string[]): Spelled {
  const owners: number[] = [];
  const pieces = tokens.map((token, at) => {
    const piece = token.replace(/\s+/g, '');
    for (let count = 0; count < piece.length; count++) owners.push(at);
    return piece;
  });
  return { characters: pieces.join(''), owners };
}

/** Where `text` ends if it is spelled from `start` on, else -1. Fragments pass for any non-ASCII. */
function endOf({ characters, owners }: Spelled, start: number, text: string): number {
  let [at, inFragments] = [start, false];
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (characters[at] === character && character !== FRAGMENT) [at, inFragments] = [at + 1, false];
    else if (SPACE.test(character)) inFragments = false;
    else if (character < '\x80') return -1;
    else if (characters[at] === FRAGMENT && !inFragments) {
      do at++;
      while (characters[at] === FRAGMENT && owners[at] <= owners[at - 1] + 1);
      inFragments = true;
    } else if (characters[at - 1] !== FRAGMENT) return -1;
  }
  return at;
}

type Stretch = [start: number, end: number];

/** The targets, where the segments follow each other after at most a start-of-text mark. */
function findJoined(spelled: Spelled, segments: Segment[]): Stretch[] | undefined {
  for (let start = 0; start < spelled.characters.length; start++) {
    if (spelled.owners[start] === spelled.owners[start - 1]) continue;
    const targets: Stretch[] = [];
    let at = start;
    for (const { text, target } of segments) {
      const end = endOf(spelled, at, text);
      if (target) targets.push([at, end]);
      if ((at = end) < 0) break;
    }
    if (at >= 0) return targets;
  }
  return undefined;
}

/** The targets under another template: each line of a prompt is passed, then its response found. */
function findApart(spelled: Spelled, segments: Segment[]): Stretch[] | undefined {
  const { characters, owners } = spelled;
  const find = (from: number, text: string): Stretch | undefined => {
    for (let start = from; start < characters.length; start++) {
      const end = owners[start] === owners[start - 1] ? -1 : endOf(spelled, start, text);
      if (end > start && owners[end] !== owners[end - 1]) return [start, end];
    }
    return undefined;
  };
  const targets: Stretch[] = [];
  let at = 0;
  for (const { text, target } of segments) {
    const sought = target ? [text] : text.split('\n').filter((line) => !/^(\w+:)?\s*$/.test(line));
    for (const part of sought) {
      const found = find(at, part);
      if (target && !found) return undefined;
      if (target && found) targets.push(found);
      at = found?.[1] ?? at;
    }
  }
  return targets;
}

/**
 * 1 for each decoded token that overlaps a target, up to the last such token; undefined if the
 * tokens do not spell the targets. A server's own offsets are not used: they count marks and
 * fragments that the text lacks, in bytes or in code points.
 */
export function targetMask(tokens: string[], segments: Segment[]): number[] | undefined {
  const spelled = spell(tokens);
  const targets = findJoined(spelled, segments) ?? findApart(spelled, segments);
  if (!targets) return undefined;
  const mask = new Array<number>(tokens.length).fill(0);
  for (const [start, end] of targets) {
    if (end === start) continue;
    let first = spelled.owners[start];
    // Some servers leave the first tokens of a character empty, and spell it in the last.
    while (tokens[first - 1] === '') first--;
    mask.fill(1, first, spelled.owners[end - 1] + 1);
  }
  return mask.slice(0, mask.lastIndexOf(1) + 1);
}

/** The start of `text` that the tokens after the first leave out; empty if they leave out none. */
export function missingStart(rest: string[], text: string): string {
  const spelled = spell(rest);
  const opening = spelled.characters.split(FRAGMENT)[0].slice(0, 100);
  for (let length = 0; length <= Math.min(LONGEST_FIRST_TOKEN, text.length); length++) {
    const after = text.slice(length, length + 1000).replace(/\s+/g, '');
    if (after.startsWith(opening)) return text.slice(0, length);
  }
  return '';
}
