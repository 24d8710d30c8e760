import type { Job } from '../../../compute/job.ts';
import type { TextFile } from '../../text.ts';
import { jsonOf, type Value } from '../value.ts';
import { Cursor } from './cursor.ts';
import { SyntaxFault, type Parser } from './parser.ts';

/** The values that follow each other at the top of a file, or those of the list at an offset. */
export type Place = 'top' | number;

export interface Item {
  value: Value;
  /** The value as the file spells it, unless that is not standard JSON. */
  text: string | undefined;
}

/** Says what is wrong with a row, if anything, so that the error can give its line. */
export type Check = (value: Value) => string | undefined;

/** Returns whether the file goes on after the items. */
export async function* itemsAt(
  text: TextFile,
  job: Job,
  place: Place,
  check?: Check,
): AsyncGenerator<Item, boolean> {
  const cursor = new Cursor(text, job);
  const item = (parser: Parser): Item => {
    const { at, liberties } = parser;
    const value = parser.value();
    const fault = check?.(value);
    if (fault) throw new SyntaxFault(fault, at);
    const standard = parser.liberties === liberties;
    return { value, text: standard ? parser.text.slice(at, parser.at) : undefined };
  };
  try {
    if (place === 'top') {
      for (let next = await cursor.peek(); next !== ''; next = await cursor.peek()) {
        // Lines that were cut out of a list keep their commas.
        if (next === ',') await cursor.take((parser) => parser.skip(','));
        else yield await cursor.take(item);
      }
      return false;
    }
    await cursor.moveTo(place);
    let more = await cursor.take((parser) => parser.open(']'));
    for (; more; more = await cursor.take((parser) => parser.next(']'))) {
      yield await cursor.take(item);
    }
    return (await cursor.peek()) !== '';
  } finally {
    await cursor.close();
  }
}

/** A line end never lies inside a JSON string, so the white space around one can go. */
export function onOneLine({ value, text }: Item): string {
  if (text === undefined) return jsonOf(value);
  const lines = text.split('\n');
  return lines.length === 1 ? text : lines.map((line) => line.trim()).join('');
}
