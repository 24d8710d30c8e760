/** Walks through a COCO file of any size, giving both its values and the text that spells them. */
import type { Job } from '../../compute/job.ts';
import { Cursor } from '../records/json/cursor.ts';
import { Parser } from '../records/json/parser.ts';
import { jsonOf, type Value } from '../records/value.ts';
import type { TextFile } from '../text.ts';

const LISTS = ['images', 'annotations', 'categories'] as const;
export type CocoList = (typeof LISTS)[number];

/** The texts, with each item's `gap` before it, make up the file. */
export type CocoPart =
  | { kind: 'other'; text: string }
  | { kind: 'item'; list: CocoList; position: number; value: Value; text: string; gap: string }
  /** The closing bracket of a list. */
  | { kind: 'end'; list: CocoList; text: string };

interface Spelled<Result> {
  result: Result;
  text: string;
}

/** Comments and trailing commas are read but not passed on: `plain` spells what they were in. */
function spelled<Result>(
  step: (parser: Parser) => Result,
  plain: (result: Result) => string,
): (parser: Parser) => Spelled<Result> {
  return (parser) => {
    const { at, liberties } = parser;
    const result = step(parser);
    const isStandard = parser.liberties === liberties;
    return { result, text: isStandard ? parser.text.slice(at, parser.at) : plain(result) };
  };
}

const opening = (open: string, close: string): ((parser: Parser) => Spelled<boolean>) =>
  spelled(
    (parser) => parser.open(close),
    (more) => (more ? open : open + close),
  );
const following = (close: string): ((parser: Parser) => Spelled<boolean>) =>
  spelled(
    (parser) => parser.next(close),
    (more) => (more ? ',' : close),
  );
const [nextItem, anyValue] = [following(']'), spelled((parser) => parser.value(2), jsonOf)];
const anyKey = spelled(
  (parser) => [parser.key(), parser.peek()],
  ([key]) => `${JSON.stringify(key)}:`,
);

async function* itemsOf(cursor: Cursor, list: CocoList): AsyncGenerator<CocoPart> {
  let mark = await cursor.take(opening('[', ']'));
  yield { kind: 'other', text: mark.result ? mark.text : '[' };
  if (!mark.result) mark.text = ']';
  for (let position = 0; mark.result; position++) {
    const gap = position === 0 ? '' : mark.text;
    const { result: value, text } = await cursor.take(anyValue);
    yield { kind: 'item', list, position, value, text, gap };
    mark = await cursor.take(nextItem);
  }
  yield { kind: 'end', list, text: mark.text };
}

/** The file must begin with an object. */
export async function* walkCoco(file: TextFile, job: Job): AsyncGenerator<CocoPart> {
  const cursor = new Cursor(file, job);
  try {
    let mark = await cursor.take(opening('{', '}'));
    for (; mark.result; mark = await cursor.take(following('}'))) {
      const key = await cursor.take(anyKey);
      yield { kind: 'other', text: mark.text + key.text };
      const list = LISTS.find((name) => name === key.result[0]);
      if (list && key.result[1] === '[') yield* itemsOf(cursor, list);
      else yield { kind: 'other', text: (await cursor.take(anyValue)).text };
    }
    yield { kind: 'other', text: mark.text };
    // Lines of JSON may each have the keys of a COCO file.
    if ((await cursor.peek()) !== '') throw new SeveralValues();
  } finally {
    await cursor.close();
  }
}

export class SeveralValues extends Error {}

/** The text of an object, with one member's value replaced, or added, and all else as it was. */
export function withMember(object: string, key: string, value: string): string {
  const parser = new Parser(`${object}\n`);
  for (let more = parser.open('}'); more; more = parser.next('}')) {
    const isWanted = parser.key() === key;
    parser.peek();
    const start = parser.at;
    parser.value();
    if (isWanted) return object.slice(0, start) + value + object.slice(parser.at);
  }
  return object.replace(/\s*\}$/, (end) => `, ${JSON.stringify(key)}: ${value}${end}`);
}
