import { InputError } from '../../../protocol/errors.ts';
import { counted, quoted } from '../../../protocol/words.ts';
import type { Corpus } from '../../dataset/corpus/corpus.ts';
import { recordOfCompletion } from './import-completion.ts';
import { isRecord, listIn, member } from './import-json.ts';
import { nameIn } from './import-record.ts';

const AMBIGUOUS = -1;
/** The ids that servers give their own answers, which name no row. */
const SERVER_ID = /^(chat)?cmpl-/;

/** One row's part of a line. `tokens` holds its per-token lists, and `line` all else. */
export interface Entry {
  row: number;
  line: unknown;
  tokens: unknown;
}

/** A completion's choices, wherever the line has them; undefined for the per-token format. */
function choicesOf(line: unknown): unknown[] | undefined {
  const response = member(line, 'response');
  const body = [line, response, member(response, 'body')].find((each) => member(each, 'choices'));
  if (!body) {
    const isChoice = isRecord(member(line, 'logprobs')) || member(line, 'prompt_logprobs');
    return isChoice ? [line] : undefined;
  }
  // vLLM's chat route puts the prompt's scores beside the choices.
  if (member(body, 'prompt_logprobs')) return [body];
  const place = (choice: unknown): number => Number(member(choice, 'index') ?? 0);
  const choices = listIn(body, 'choices') ?? [];
  if (choices.length === 0) throw new InputError('choices is empty');
  return choices.toSorted((a, b) => place(a) - place(b));
}

/** Says which rows the lines of a file are about, and sees that none comes twice. */
export class LineReader {
  /** The lines of a batch whose request failed. */
  failures = 0;
  private readonly corpus: Corpus;
  private readonly seen: Uint8Array;
  private rowOfId: Map<string, number> | undefined;
  private nextRow = 0;

  constructor(corpus: Corpus) {
    this.corpus = corpus;
    this.seen = new Uint8Array(corpus.rowCount);
  }

  entriesOf(line: unknown): Entry[] {
    if (!isRecord(line)) throw new InputError('each line must be a JSON record');
    const status = Number(member(member(line, 'response'), 'status_code') ?? 200);
    if (member(line, 'custom_id') !== undefined && (member(line, 'error') || status >= 400)) {
      this.failures++;
      return [];
    }
    const choices = choicesOf(line);
    const row = this.rowNamed(line, choices?.[0] === line);
    if (!choices && row === undefined)
      throw new InputError('id is missing. Give each line the id or the index of its row');
    if (!choices) return [{ row: row as number, line, tokens: line }];
    // Completions that name no row come in order, which finding each row's text in them confirms.
    return (row === undefined ? choices : choices.slice(0, 1)).map((choice) => {
      const own = row ?? this.claim(this.nextRow, `completion number ${this.nextRow + 1}`);
      return { row: own, line, tokens: recordOfCompletion(choice, this.corpus.segments(own)) };
    });
  }

  /** The `index` of a bare choice is its place in a response, not a row. */
  private rowNamed(line: unknown, isChoice: boolean): number | undefined {
    const key = member(line, 'custom_id') === undefined ? 'id' : 'custom_id';
    const [given, index] = [nameIn(line, key), isChoice ? undefined : nameIn(line, 'index')];
    const id = given !== undefined && !SERVER_ID.test(given) ? given : undefined;
    const asIndex = (text: string): number => (/^\d+$/.test(text) ? Number(text) : Infinity);
    if (index !== undefined) return this.claim(asIndex(index), `index ${quoted(index)}`);
    if (id === undefined) return undefined;
    const called = `${key} ${quoted(id)}`;
    return this.claim(this.corpus.idOf ? this.rowWithId(id, called) : asIndex(id), called);
  }

  private rowWithId(id: string, called: string): number {
    const { idOf, rowCount, name } = this.corpus;
    if (!this.rowOfId) {
      this.rowOfId = new Map();
      for (let row = 0; idOf && row < rowCount; row++) {
        const own = idOf(row).normalize();
        this.rowOfId.set(own, this.rowOfId.has(own) ? AMBIGUOUS : row);
      }
    }
    const row = this.rowOfId.get(id.normalize());
    if (row === undefined)
      throw new InputError(`${called} is not in the id column of ${name}. Row numbers go in index`);
    if (row === AMBIGUOUS)
      throw new InputError(`${called} names several rows of ${name}. Give row numbers in index`);
    return row;
  }

  private claim(row: number, called: string): number {
    const { rowCount, name } = this.corpus;
    if (row >= rowCount) {
      throw new InputError(
        `${called} is no row of ${name}, which has ${counted(rowCount, 'row')}, numbered from 0`,
      );
    }
    if (this.seen[row]) throw new InputError(`${called} repeats the row of an earlier line`);
    this.seen[row] = 1;
    this.nextRow = row + 1;
    return row;
  }
}
