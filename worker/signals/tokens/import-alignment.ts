import type { Segment } from '../../dataset/corpus/corpus.ts';
import { lastOwner, Sought, spell, type Spelled } from './import-matching.ts';

const LONGEST_FIRST_TOKEN = 64;
/** So many characters in a row do not agree by chance. */
const CONVINCING = 100;

type Stretch = [first: number, last: number];

function beginsToken(spelled: Spelled, place: number): boolean {
  return spelled.owners[place] !== lastOwner(spelled, place - 1);
}

/** The targets, where the segments follow each other after at most a start-of-text mark. */
function findJoined(spelled: Spelled, segments: Segment[]): Stretch[] | undefined {
  const sought = new Sought(
    segments.map(({ text }) => text),
    spelled,
  );
  for (let start = 0; start < spelled.characters.length; start++) {
    if (!beginsToken(spelled, start) || sought.endFrom(start) < 0) continue;
    return segments.flatMap(({ target }, at) => {
      const stretch = target && sought.placesOf(at);
      return stretch ? [stretch] : [];
    });
  }
  return undefined;
}

/** The targets under another template: each line of a prompt is passed, then its response found. */
function findApart(spelled: Spelled, segments: Segment[]): Stretch[] | undefined {
  const find = (from: number, text: string): Stretch | undefined => {
    const sought = new Sought([text], spelled);
    for (let start = from; start < spelled.characters.length; start++) {
      const end = beginsToken(spelled, start) ? sought.endFrom(start) : -1;
      if (end > start && beginsToken(spelled, end)) return [start, end - 1];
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
      if (found) at = found[1] + 1;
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
  for (const [start, last] of targets) {
    let first = spelled.owners[start];
    // The first tokens of a character may be empty, and the last one spell it.
    while (tokens[first - 1] === '') first--;
    mask.fill(1, first, lastOwner(spelled, last) + 1);
  }
  return mask.slice(0, mask.lastIndexOf(1) + 1);
}

/** The start of `text` that the tokens after the first leave out; empty if they leave out none. */
export function missingStart(rest: string[], text: string): string {
  const spelled = spell(rest);
  const enough = Math.min(CONVINCING, spelled.characters.length);
  const leaves = (length: number): boolean =>
    new Sought([text.slice(length)], spelled).endFrom(0) >= enough;
  let length = 0;
  for (const character of text.slice(0, LONGEST_FIRST_TOKEN)) {
    const next = length + character.length;
    // A letter's marks go with it, unless the next token spells them.
    if (leaves(length) && !(/\p{M}/u.test(character) && leaves(next))) break;
    length = next;
  }
  return leaves(length) ? text.slice(0, length) : '';
}
