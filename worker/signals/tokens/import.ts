import { resolve } from 'node:path';
import { InputError } from '../../../protocol/errors.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import type { Corpus } from '../../dataset/corpus/corpus.ts';
import { Cursor } from '../../formats/records/json/cursor.ts';
import { itemsAt } from '../../formats/records/json/items.ts';
import { openSource, stampOf, type ByteReader, type ByteSource } from '../../formats/source.ts';
import { surveyText } from '../../formats/text-survey.ts';
import type { TextFile } from '../../formats/text.ts';
import type { Context } from '../signal.ts';
import { LineReader } from './import-lines.ts';
import { RowStore } from './import-rows.ts';
import type { TokenSignals } from './token-signals.ts';

const BLOCK_BYTES = 1 << 16;

/**
 * V8 moves a string of over 128 KiB to the old generation as soon as it outlives one collection.
 * Read in the usual blocks, a large file piles up there, by about 100 MB at a time.
 */
function inSmallBlocks(source: ByteSource): ByteSource {
  const open = async (): Promise<ByteReader> => {
    const reader = await source.open();
    return { ...reader, fill: (target) => reader.fill(target.subarray(0, BLOCK_BYTES)) };
  };
  return { ...source, open };
}

async function isOneList(text: TextFile, job: Job): Promise<boolean> {
  const cursor = new Cursor(text, job);
  return (await cursor.peek().finally(() => cursor.close())) === '[';
}

/** Hands over each record, and the share of the file before it. Its errors are given their line. */
async function eachRecord(
  text: TextFile,
  job: Job,
  use: (record: unknown, fraction: number) => void,
): Promise<void> {
  let characters = 0;
  const faultIn = (record: unknown): string | undefined => {
    try {
      return void use(record, Math.min(1, characters / text.byteCount));
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  };
  const place = (await isOneList(text, job)) ? 0 : 'top';
  for await (const item of itemsAt(text, job, place, faultIn)) characters += item.text?.length ?? 0;
}

/** Only the rows of the pool need signals. */
function gapWarnings({ origin, loss, pmpScore }: TokenSignals, rows: Int32Array): string[] {
  const lacking = rows.filter(
    (row) => Number.isNaN(loss[row]) && Number.isNaN(pmpScore?.[row] ?? NaN),
  );
  if (lacking.length === 0) return [];
  return [
    `${origin} has no signals for ${formatCount(lacking.length)} of ${counted(rows.length, 'row')}, such as row ${lacking[0]}.`,
  ];
}

async function readSignals(corpus: Corpus, path: string, job: Job): Promise<TokenSignals> {
  const text = await surveyText(inSmallBlocks(await openSource(path)), { job });
  const [lines, store] = [new LineReader(corpus), new RowStore(corpus.rowCount)];
  await eachRecord(text, job, (record, fraction) => {
    for (const entry of lines.entriesOf(record)) store.add(entry, fraction);
  });
  const [origin, signals] = [text.source.file, store.finish()];
  const failed = lines.failures > 0 ? ` ${counted(lines.failures, 'request')} in it failed.` : '';
  if (!signals.pmpScore && signals.loss.every(Number.isNaN))
    throw new InputError(`${origin}: no line has a score for a response token.${failed}`);
  return {
    ...signals,
    origin,
    warnings: [...text.warnings, ...(failed ? [`${origin}:${failed}`] : [])],
  };
}

/**
 * Reads the per-token format, or saved completions that echo the rows' text. The file is read once
 * for as long as its size and time stay the same.
 */
export async function importSignals(context: Context, path: string): Promise<TokenSignals> {
  const { corpus, pool, memory, job } = context;
  if (!corpus) throw new InputError('Token signals need a dataset with text.');
  // The memory is one dataset's own, so the corpus need not be in the key.
  const key = JSON.stringify(['imported signals', resolve(path), await stampOf(path)]);
  const signals = await memory.get(key, job, () => readSignals(corpus, path, job));
  return { ...signals, warnings: [...signals.warnings, ...gapWarnings(signals, pool.sourceRows)] };
}
