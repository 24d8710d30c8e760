import { InputError } from '../../protocol/errors.ts';
import { formatCount } from '../../protocol/words.ts';

/** JSON that Winnow wrote, so it is read strictly. A fault is told in one line, with its place. */
export function parseOwnJson(place: string, text: string): Record<string, unknown> | null {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const [, cause, position] = /^(.*?)(?: in JSON)? at position (\d+)/.exec(message) ?? [];
    if (!cause)
      throw new InputError(`${place}: the JSON is damaged: ${message.replace(/\s+/g, ' ')}.`);
    const line = text.slice(0, Number(position)).split('\n').length;
    throw new InputError(`${place}, line ${formatCount(line)}: the JSON is damaged: ${cause}.`);
  }
}
