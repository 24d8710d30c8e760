import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Job } from '../worker/compute/job.ts';
import { Random } from '../worker/compute/random.ts';
import { cellText } from '../worker/dataset/cells.ts';
import { readSources } from '../worker/dataset/sources/sources.ts';

export interface Mix {
  pool: string;
  target: string;
  test: string;
  /** The pool's first rows are GSM8K's, this many. */
  sums: number;
}

/** Each record's cells in these columns, which come in the file's order. */
export async function shuffledRecords(path: string, columns: string[]): Promise<string[][]> {
  const sources = await readSources([path], {}, new Job());
  const read = sources.columns.filter(({ name }) => columns.includes(name));
  const records = Array.from({ length: sources.rowCount }, (_, row) =>
    read.map((column) => cellText(column, row)),
  );
  return new Random(0).shuffle(records);
}

async function textsOf(path: string, columns: string[]): Promise<string[]> {
  return (await shuffledRecords(path, columns)).map((cells) => cells.join('\n'));
}

/** Writes a pool of GSM8K problems and Banking77 queries, with a target and a test set of GSM8K. */
export async function mixedText(
  from: { gsm8k: string; banking77: string },
  sizes: { sums: number; queries: number; target: number; test: number },
  folder: string,
): Promise<Mix> {
  const sums = await textsOf(join(from.gsm8k, 'test.jsonl'), ['question', 'answer']);
  const queries = await textsOf(join(from.banking77, 'train.csv'), ['text']);
  const written = (name: string, texts: string[]): string => {
    const path = join(folder, `${name}.jsonl`);
    writeFileSync(path, texts.map((text) => `${JSON.stringify({ text })}\n`).join(''));
    return path;
  };
  return {
    pool: written('mixed', [...sums.splice(0, sizes.sums), ...queries.slice(0, sizes.queries)]),
    target: written('aim', sums.splice(0, sizes.target)),
    test: written('judged', sums.splice(0, sizes.test)),
    sums: sizes.sums,
  };
}
