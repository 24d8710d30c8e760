import { createHash } from 'node:crypto';
import { appendFile, open, stat, truncate, type FileHandle } from 'node:fs/promises';
import { InputError } from '../../../protocol/errors.ts';
import type { Job } from '../../compute/job.ts';
import type { Corpus } from '../../dataset/corpus/corpus.ts';
import { blocksOf, openSource } from '../../formats/source.ts';

const LINE_END = 0x0a;
const OPENING = /^\{"scoring":"([0-9a-f]{12})-([0-9a-f]{12})","index":(\d+),/;
const OPENING_BYTES = 80;

/** Hashes of what was scored and of what scored it. Every line of a file begins with them. */
export interface Stamp {
  text: string;
  models: string;
}

export function shortHash(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 12);
}

/** It leaves the address out, so that a model which has moved to another machine can go on. */
export function stampOf(corpus: Corpus, models: string[], top: number): Stamp {
  const { key, rowCount, idOf } = corpus;
  const ids = createHash('sha256');
  for (let row = 0; idOf && row < rowCount; row++) ids.update(`${idOf(row)}\n`);
  return { text: shortHash([key, ids.digest('hex')]), models: shortHash([models, top]) };
}

export function lineOf({ text, models }: Stamp, row: number, record: object): string {
  return `${JSON.stringify({ scoring: `${text}-${models}`, index: row, ...record })}\n`;
}

function refusal(path: string, cause: string): InputError {
  return new InputError(`${path} ${cause}, and is left as it is. Delete it, or name another file.`);
}

/** The row of a line that `lineOf` began with this stamp. */
function rowOf(path: string, opening: string, stamp: Stamp, line: number): number {
  const [, text, models, row] = OPENING.exec(opening) ?? [];
  if (!row) {
    throw refusal(
      path,
      line === 1 ? 'is not a file of scores from an endpoint' : `is damaged at line ${line}`,
    );
  }
  if (text !== stamp.text) throw refusal(path, 'holds the scores of another text');
  if (models !== stamp.models)
    throw refusal(path, 'holds the scores of other models, or another number of top tokens');
  return Number(row);
}

function isJson(bytes: Buffer): boolean {
  try {
    return Boolean(JSON.parse(bytes.toString()));
  } catch {
    return false;
  }
}

/** The rows that an earlier run finished, and how many bytes their lines take. */
export async function readScored(
  path: string,
  stamp: Stamp,
  job: Job,
): Promise<{ rows: Set<number>; bytes: number }> {
  const scored = { rows: new Set<number>(), bytes: 0 };
  const found = await stat(path).catch(() => undefined);
  if (!found || (found.isFile() && found.size === 0)) return scored;
  if (!found.isFile())
    throw new InputError(`${path} is not a file, which scoring needs to resume.`);

  const source = await openSource(path);
  if (source.size === undefined) throw refusal(path, 'is compressed');
  const opening = source.head.toString('latin1', 0, OPENING_BYTES);
  const stamped = lineOf(stamp, 0, {}).replace(/0\}\n$/, '');
  const isBarelyBegun = stamped.startsWith(opening.replace(/(?<="index":)\d+$/, ''));
  if (!isBarelyBegun) rowOf(path, opening, stamp, 1);

  let [held, line] = [Buffer.alloc(0), 0];
  for await (const { bytes, fraction } of blocksOf(source)) {
    job.progress('Finding the rows already scored', fraction);
    held = Buffer.concat([held, bytes]);
    for (let end = held.indexOf(LINE_END); end >= 0; end = held.indexOf(LINE_END)) {
      scored.rows.add(rowOf(path, held.toString('latin1', 0, OPENING_BYTES), stamp, ++line));
      if (!isJson(held.subarray(0, end))) throw refusal(path, `is damaged at line ${line}`);
      scored.bytes += end + 1;
      held = held.subarray(end + 1);
    }
  }
  return scored;
}

/** Adds `lines` after the file's first `bytes`, each as it comes, so that a stop loses none. */
export async function appendLines(
  path: string,
  bytes: number,
  lines: AsyncIterable<string>,
): Promise<void> {
  let file: FileHandle | undefined;
  try {
    for await (const line of lines) {
      // Not before the first line, so that a refused request leaves no file behind.
      if (!file) {
        await appendFile(path, '');
        await truncate(path, bytes);
        file = await open(path, 'a');
      }
      await file.appendFile(line);
    }
  } catch (error) {
    const { syscall, code } = error as NodeJS.ErrnoException;
    throw syscall ? new InputError(`${path} cannot be written (${code}).`) : error;
  } finally {
    await file?.close();
  }
}
