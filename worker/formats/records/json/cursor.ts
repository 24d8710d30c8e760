import { InputError } from '../../../../protocol/errors.ts';
import { formatCount } from '../../../../protocol/words.ts';
import type { Job } from '../../../compute/job.ts';
import { chunksOf, type TextChunk, type TextFile } from '../../text.ts';
import { Parser, SyntaxFault, TextEnded } from './parser.ts';

/** In characters. */
const LONGEST_VALUE = 250_000_000;

/** Moves through a JSON file of any size, holding little more of it than the value at hand. */
export class Cursor {
  private readonly parser = new Parser('');
  private readonly chunks: AsyncGenerator<TextChunk>;
  private readonly file: string;
  private readonly job: Job;
  /** The characters and the line ends that came before the parser's text. */
  private passed = 0;
  private passedLines = 0;

  constructor(text: TextFile, job: Job) {
    this.chunks = chunksOf(text);
    this.file = text.source.file;
    this.job = job;
  }

  /** In characters from the start of the file. */
  get offset(): number {
    return this.passed + this.parser.at;
  }

  /** The result of `step`, which starts over whenever it runs out of text. */
  async take<T>(step: (parser: Parser) => T): Promise<T> {
    for (const { parser } = this; ;) {
      const start = parser.at;
      try {
        return step(parser);
      } catch (error) {
        parser.at = start;
        if (error instanceof SyntaxFault) throw this.fault(error.message, error.at);
        if (!(error instanceof TextEnded)) throw error;
        if (await this.refill()) continue;
        const cause = 'the JSON ends early. A bracket is missing, or the file was cut short';
        throw this.fault(cause, parser.text.trimEnd().length);
      }
    }
  }

  /** Moves to the next character that counts, and returns it; '' at the end of the file. */
  async peek(): Promise<string> {
    for (const { parser } = this; ;) {
      try {
        return parser.peek();
      } catch (error) {
        if (error instanceof SyntaxFault) throw this.fault(error.message, error.at);
        if (await this.refill()) continue;
        if (parser.at < parser.text.length) throw this.fault('a comment is not closed');
        return '';
      }
    }
  }

  async moveTo(offset: number): Promise<void> {
    const { parser } = this;
    do parser.at = Math.min(offset - this.passed, parser.text.length);
    while (this.offset < offset && (await this.refill()));
  }

  /** An error at index `at` of the parser's text, in the value that starts at the cursor. */
  fault(cause: string, at = this.parser.at): InputError {
    const [line, first] = [this.lineAt(at), this.lineAt(this.parser.at)];
    const within = first < line ? ` (in the value that starts on line ${formatCount(first)})` : '';
    return new InputError(`${this.file}, line ${formatCount(line)}${within}: ${cause}.`);
  }

  async close(): Promise<void> {
    await this.chunks.return(undefined);
  }

  private lineAt(index: number): number {
    const { text } = this.parser;
    let line = this.passedLines + 1;
    for (let at = text.indexOf('\n'); at >= 0 && at < index; at = text.indexOf('\n', at + 1))
      line++;
    return line;
  }

  /** At least doubles the unread text, so that starting over takes linear time in all. */
  private async refill(): Promise<boolean> {
    const { parser } = this;
    const pieces = [parser.text.slice(parser.at)];
    const unread = pieces[0].length;
    if (unread >= LONGEST_VALUE) {
      throw this.fault(`one value is longer than ${formatCount(LONGEST_VALUE)} characters`);
    }
    for (let length = unread; length <= 2 * unread && length < LONGEST_VALUE;) {
      const next = await this.chunks.next();
      if (next.done) break;
      this.job.progress(`Reading ${this.file}`, next.value.fraction);
      pieces.push(next.value.text);
      length += next.value.text.length;
    }
    if (pieces.length === 1) return false;
    this.passedLines = this.lineAt(parser.at) - 1;
    this.passed += parser.at;
    parser.text = pieces.join('');
    parser.at = 0;
    return true;
  }
}
