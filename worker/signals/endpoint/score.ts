import { setMaxListeners } from 'node:events';
import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError, UsageError } from '../../../protocol/errors.ts';
import {
  CONCURRENCY,
  TOP,
  type EndpointRequest,
  type Retry,
} from '../../../protocol/methods/tokens.ts';
import { counted, formatCount, listed } from '../../../protocol/words.ts';
import { dataFolder } from '../../compute/folders.ts';
import type { Job } from '../../compute/job.ts';
import { requireCorpus, type Corpus } from '../../dataset/corpus/corpus.ts';
import { modelsOf, placeOf } from './address.ts';
import { Echoer } from './echo.ts';
import { inOrder } from './in-order.ts';
import { PATIENCE, type Patience } from './post.ts';
import { foremostRetries } from './retries.ts';
import { scoreRow, type RowScores, type Skip } from './score-row.ts';
import { appendLines, lineOf, readScored, shortHash, stampOf } from './scores-file.ts';
import { scorableRows } from './texts.ts';

/** With this many and no success, the server is at fault and not the rows. */
const MOST_MISSPELLED = 8;

const causes: Record<Skip, string> = {
  tooLong: 'too long for the model',
  misspelled: "given tokens that do not spell the row's text",
};

/** The part of a `Workspace` that scoring needs. */
interface TextWorkspace {
  services: { corpus?: Corpus };
}

/** Needs no dataset. */
export function checkEndpoint(request: EndpointRequest): { concurrency: number; top: number } {
  modelsOf(request);
  const { concurrency = CONCURRENCY.default, top = TOP.default } = request;
  if (!Number.isInteger(concurrency) || concurrency < 1 || concurrency > CONCURRENCY.most)
    throw new UsageError(`The concurrency is a whole number from 1 to ${CONCURRENCY.most}.`);
  if (!Number.isInteger(top) || top < 0 || top > TOP.most)
    throw new UsageError(`The number of top tokens is a whole number from 0 to ${TOP.most}.`);
  return { concurrency, top };
}

/** Not in the cache, which is safe to delete: scores may have taken hours, or money. */
function scoresFolder(): string {
  return join(dataFolder(), 'scores');
}

/** The same place for the same text, address and models, so that a second try resumes the first. */
export function scoresPathFor(workspace: TextWorkspace, request: EndpointRequest): string {
  const [{ top }, models] = [checkEndpoint(request), modelsOf(request)];
  const names = models.map(({ model }) => model);
  const hash = shortHash([
    stampOf(requireCorpus(workspace.services), names, top),
    models.map(placeOf),
  ]);
  return join(scoresFolder(), `scores-${hash}.jsonl`);
}

function warningsOf(skipped: Record<Skip, number[]>, textless: number): string[] {
  const warnings = (Object.keys(causes) as Skip[]).flatMap((skip) => {
    const rows = skipped[skip].map(String);
    const warning = `Skipped as ${causes[skip]}: ${counted(rows.length, 'row')} (${listed(rows)}).`;
    return rows.length > 0 ? warning : [];
  });
  const unsent = `Not sent, for want of a response to score: ${counted(textless, 'row')}.`;
  return warnings.concat(textless > 0 ? unsent : []);
}

interface Options {
  patience?: Patience;
  /** Told of a request that is tried again, and with null once none is. */
  onRetry?(retry: Retry | null): void;
}

/**
 * Writes every row's token signals to `path`, in row order, going on from what an earlier run left
 * there. Any other file at `path` is refused. Rows that were skipped are tried again.
 */
export async function scoreByEndpoint(
  workspace: TextWorkspace,
  request: EndpointRequest,
  path: string,
  job: Job,
  { patience = PATIENCE, onRetry = () => {} }: Options = {},
): Promise<{ warnings: string[]; scored: number; resumed: number }> {
  const [{ concurrency, top }, models] = [checkEndpoint(request), modelsOf(request)];
  const corpus = requireCorpus(workspace.services);
  const all = scorableRows(corpus);
  if (all.length === 0) throw new InputError(`${corpus.name}: no row has a response to score.`);
  const names = models.map(({ model }) => model);
  const stamp = stampOf(corpus, names, top);
  const earlier = await readScored(path, stamp, job);
  const left = all.filter((row) => !earlier.rows.has(row));
  // Where this fails, so does writing, which says so.
  if (dirname(path) === scoresFolder())
    await mkdir(dirname(path), { recursive: true }).catch(() => {});

  const halt = new AbortController();
  setMaxListeners(0, halt.signal);
  const stop = (reason?: unknown): void => halt.abort(reason);
  const sending = { patience, halt: halt.signal, onRetry: foremostRetries(onRetry) };
  const echoers = models.map((served) => new Echoer(served, sending));
  const make = (row: number): Promise<RowScores> => scoreRow(corpus, row, echoers, top);
  const skipped: Record<Skip, number[]> = { tooLong: [], misspelled: [] };
  let [scored, done] = [earlier.rows.size, earlier.rows.size];

  async function* lines(): AsyncGenerator<string> {
    // One row goes first and alone, so that a wrong key or model costs one request.
    for (const rows of [left.slice(0, 1), left.slice(1)]) {
      job.progress('Scoring', done / all.length);
      for await (const { row, record } of inOrder(rows, concurrency, make, stop)) {
        if (typeof record === 'string') skipped[record].push(row);
        else {
          yield lineOf(stamp, row, record);
          scored++;
        }
        if (scored === 0 && skipped.misspelled.length >= MOST_MISSPELLED) return;
        job.progress('Scoring', ++done / all.length);
      }
    }
  }

  try {
    await job.withSignal((cancel) => {
      cancel.addEventListener('abort', () => stop(cancel.reason));
      return appendLines(path, earlier.bytes, lines());
    });
  } catch (error) {
    // The first failure is the cause of those that follow it.
    const cause: unknown = halt.signal.aborted ? halt.signal.reason : error;
    if (!(cause instanceof InputError) || scored === 0) throw cause;
    const kept = `${formatCount(scored)} of ${counted(all.length, 'row')}`;
    throw new InputError(
      `${cause.message} The scores so far (${kept}) are kept: run it again to go on.`,
    );
  } finally {
    stop();
  }
  const warnings = warningsOf(skipped, corpus.rowCount - all.length);
  if (scored === 0)
    throw new InputError(`${corpus.name}: no row was scored. ${warnings.join(' ')}`);
  return { warnings, scored, resumed: earlier.rows.size };
}
