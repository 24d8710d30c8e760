import { InputError, WinnowError } from '../../../protocol/errors.ts';
import { formatCount } from '../../../protocol/words.ts';
import { DEEPEST_NESTING, MOST_ROWS } from './value.ts';

export const TOO_DEEP = `lists and records are nested more than ${DEEPEST_NESTING} deep`;

/** Decoders report damage by throwing plain errors. This gives them the file and the place. */
export function unreadable(place: string, what: string, error: unknown): WinnowError {
  if (error instanceof WinnowError) return error;
  const cause = (error instanceof Error ? error.message : String(error)).slice(0, 200);
  return new InputError(`${place}: ${what} is damaged or cannot be read: ${cause}.`);
}

export function cutShort(file: string, format: string): InputError {
  return new InputError(
    `${file}: the ${format} file ends early. It was probably copied or downloaded only in part.`,
  );
}

export function checkRowLimit(file: string, rowCount: number): void {
  if (rowCount <= MOST_ROWS) return;
  throw new InputError(`${file}: it holds more than ${formatCount(MOST_ROWS)} rows, the limit.`);
}
