import { quoted } from '../../../../protocol/words.ts';
import { detached } from '../../text.ts';
import { TOO_DEEP } from '../failures.ts';
import { DEEPEST_NESTING, integerOf, type Fields, type Value } from '../value.ts';

const PLAIN_STRING = /"[^"\\\n]*"/y;
const NUMBER = /-?(?:0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?(?![\w.+-])/y;
const NUMBER_LIST = /\[[-+\d\s,.eE]{32,}\]/y;
const WORD = /[-+.\w]*/y;

/** Converting more digits than any id has would take quadratic time. */
const LONGEST_INTEGER = 400;

const literals = new Map<string, Value>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
]);

/** The text stops inside a value. More of it may yet come. */
export class TextEnded extends Error {}

export class SyntaxFault extends Error {
  readonly at: number;

  constructor(cause: string, at: number) {
    super(cause);
    this.at = at;
  }
}

/**
 * JSON as Python writes it and people edit it. `JSON.parse` and the streaming libraries refuse NaN,
 * and the former also rounds long integers and reorders keys, so it is given only the bulk: lists
 * of numbers, and strings with escapes. A word at the very end of the text counts as unfinished.
 */
export class Parser {
  text: string;
  at = 0;
  /** How many comments and trailing commas have been passed over. */
  liberties = 0;

  constructor(text: string) {
    this.text = text;
  }

  /** The next character that is not white space or comment, which is not consumed. */
  peek(): string {
    for (const { text } = this; ; this.at++) {
      if (this.at >= text.length) throw new TextEnded();
      const code = text.charCodeAt(this.at);
      if (code === 0x2f || code === 0x60) this.at = this.commentEnd();
      // Files that were joined keep their byte-order marks.
      else if (code > 0x20 && code !== 0xfeff && code !== 0xa0) return text[this.at];
    }
  }

  value(depth = 0): Value {
    const start = this.peek();
    if (start === '"') return this.string();
    if (start !== '{' && start !== '[') return this.word();
    if (depth >= DEEPEST_NESTING) throw new SyntaxFault(TOO_DEEP, this.at);
    if (start === '{') {
      const record: Fields = new Map();
      for (let more = this.open('}'); more; more = this.next('}')) {
        record.set(this.key(), this.value(depth + 1));
      }
      return record;
    }
    const numbers = this.numberList();
    if (numbers) return numbers;
    const list: Value[] = [];
    for (let more = this.open(']'); more; more = this.next(']')) list.push(this.value(depth + 1));
    return list;
  }

  /** Steps over an opening bracket. False, with `closer` consumed too, if nothing lies between. */
  open(closer: string): boolean {
    this.peek();
    this.at++;
    return !this.skip(closer);
  }

  /** Steps over what follows an item. False if that was the last. */
  next(closer: string): boolean {
    const itemEnd = this.at;
    if (this.skip(closer)) return false;
    if (!this.skip(',')) throw this.expected(`a comma or ${closer}`, itemEnd);
    if (!this.skip(closer)) return true;
    this.liberties++;
    return false;
  }

  key(): string {
    if (this.peek() !== '"') throw this.expected('a key in double quotes');
    const key = this.string();
    if (!this.skip(':')) throw this.expected('a colon');
    return key;
  }

  skip(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private string(): string {
    const { text, at } = this;
    if (this.matches(PLAIN_STRING)) {
      this.at = PLAIN_STRING.lastIndex;
      return detached(text.slice(at + 1, this.at - 1));
    }
    let end = at + 1;
    for (let code; (code = text.charCodeAt(end)) !== 0x22; end += code === 0x5c ? 2 : 1) {
      if (end >= text.length) throw new TextEnded();
      if (code === 0x0a) throw new SyntaxFault('a string is not closed on its line', at);
    }
    this.at = end + 1;
    try {
      return JSON.parse(text.slice(at, this.at).replaceAll('\t', '\\t')) as string;
    } catch {
      throw new SyntaxFault('a string holds a control character or a stray backslash', at);
    }
  }

  private word(): Value {
    const { text, at } = this;
    NUMBER.lastIndex = at;
    const match = NUMBER.exec(text);
    if (!match) this.matches(WORD);
    const end = (match ? NUMBER : WORD).lastIndex;
    if (end === text.length) throw new TextEnded();
    const value = match ? Number(match[0]) : literals.get(text.slice(at, end));
    if (value === undefined) throw this.expected('a value');
    this.at = end;
    const long = match && !match[1] && !match[2] && end - at > 15 && end - at <= LONGEST_INTEGER;
    return long ? integerOf(BigInt(match[0])) : value;
  }

  private numberList(): number[] | undefined {
    if (!this.matches(NUMBER_LIST)) return undefined;
    try {
      const numbers = JSON.parse(this.text.slice(this.at, NUMBER_LIST.lastIndex)) as number[];
      if (numbers.some((number) => Math.abs(number) > Number.MAX_SAFE_INTEGER)) return undefined;
      this.at = NUMBER_LIST.lastIndex;
      return numbers;
    } catch {
      // Item by item, the fault gets its place.
      return undefined;
    }
  }

  /** The index of the last character of the comment, or Markdown fence, that starts here. */
  private commentEnd(): number {
    const { text, at } = this;
    const mark = text.slice(at, at + 2);
    if (mark.length === 2 && !['//', '/*', '``'].includes(mark)) throw this.expected('a value');
    const end = text.indexOf(mark === '/*' ? '*/' : '\n', at + 2);
    if (end < 0) throw new TextEnded();
    this.liberties++;
    return mark === '/*' ? end + 1 : end;
  }

  private matches(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  private expected(what: string, place = this.at): SyntaxFault {
    const found = this.text.slice(this.at, this.at + 20).split('\n')[0];
    const python = /^('|(None|True|False)\b)/.test(found);
    const advice = python ? '. This is how Python prints values: write them with json.dumps' : '';
    return new SyntaxFault(`expected ${what}, but found ${quoted(found)}${advice}`, place);
  }
}

/** The value that `text` starts with, or undefined if that is not JSON. */
export function parseJson(text: string): Value | undefined {
  try {
    return new Parser(`${text}\n`).value();
  } catch {
    return undefined;
  }
}
