import { Template } from '@huggingface/jinja';
import type { Message } from '../../dataset/corpus/corpus.ts';

/** The first of the characters for private use, which no template treats specially. */
const FIRST_MARK = 0xe000;
/** Llama 3's templates would else write today's date, and no score would be the same tomorrow. */
const DATE = '26 Jul 2024';

/** A row's text, and the stretches that are trained on, each from its start up to its end. */
export interface MarkedText {
  text: string;
  spans: [start: number, end: number][];
}

/** The part of `text` that stands where `other` has the mark. */
function differingSpan(text: string, other: string, mark: string): [number, number] {
  const [before, after] = [other.indexOf(mark), other.length - other.indexOf(mark) - 1];
  let [start, tail] = [0, 0];
  while (start < before && text[start] === other[start]) start++;
  const most = Math.min(after, text.length - start);
  while (tail < most && text.at(-1 - tail) === other.at(-1 - tail)) tail++;
  return [start, text.length - tail];
}

/**
 * Writes conversations in a model's own format. A template may trim a turn or rewrite the earlier
 * ones, so a response is found by writing the conversation again with a mark in its place.
 */
export function chatWriter(
  source: string,
  specialTokens: Record<string, string>,
): (messages: Message[]) => MarkedText {
  // Python's Jinja reads any line end as \n, which matters once Git on Windows has changed them.
  const template = new Template(source.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n'));
  const write = (messages: Message[]): string =>
    template.render({
      ...specialTokens,
      date_string: DATE,
      add_generation_prompt: false,
      messages: messages.map(({ role, content }) => ({ role, content })),
    });
  return (messages) => {
    const text = write(messages);
    let code = FIRST_MARK;
    while (text.includes(String.fromCharCode(code))) code++;
    const mark = String.fromCharCode(code);
    const spans = messages.flatMap((message, at) => {
      const other = message.target ? write(messages.with(at, { ...message, content: mark })) : '';
      return other.includes(mark) ? [differingSpan(text, other, mark)] : [];
    });
    return { text, spans };
  };
}
