import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../../protocol/errors.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { spans, type Span } from '../../compute/matrix.ts';
import type { Logged } from '../../formats/recording/part.ts';

/** A last epoch with fewer rows than this share of the usual number was cut short. */
const COMPLETE_SHARE = 0.9;

/** Between so many rows, other calls get a turn, and so does a request to cancel. */
const ROWS_A_TURN = 2 ** 15;

export interface RecordedEpoch {
  /** As the recording numbers it. */
  epoch: number;
  /** How many distinct rows it has. */
  size: number;
  /** The latest first, a few megabytes at a time. */
  blocks(): AsyncIterable<Logged>;
  /** A block that has the row, if any has. */
  blockOf(row: number): Promise<Logged | undefined>;
}

/** One training run, in its own rows and classes, whether from a folder or an array. */
export interface RecordedRun {
  /** For messages. */
  name: string;
  rowCount: number;
  /** The number of the model's outputs; 0 where there are only losses. */
  outputs: number;
  outputNames?: string[];
  /** Ascending, and never empty. */
  epochs: RecordedEpoch[];
  /** By row: the output that the model was last trained towards, or -1. */
  labels?: Int32Array;
  /** By row: 1 if any epoch has it. */
  isLogged: Uint8Array;
  warnings: string[];
}

/** Without the last epochs of a run that was stopped, or is still running, so that all rows fare alike. */
export function completeEpochs(
  name: string,
  all: RecordedEpoch[],
): Pick<RecordedRun, 'epochs' | 'warnings'> {
  const [epochs, warnings] = [all.filter(({ size }) => size > 0), [] as string[]];
  if (epochs.length === 0) throw new InputError(`${name}: no logits or losses are recorded in it.`);
  // One process may have begun the epoch after the one that another had not written yet.
  while (epochs.length > 1 && warnings.length < 2) {
    const { epoch, size } = epochs[epochs.length - 1];
    const earlier = epochs.slice(-4, -1).map((each) => each.size);
    const usual = Math.max(...earlier);
    if (size >= COMPLETE_SHARE * usual) break;
    warnings.unshift(
      `${name}: epoch ${epoch} is incomplete, with ${formatCount(size)} of the usual ${counted(usual, 'row')}, and is left out.`,
    );
    epochs.pop();
  }
  return { epochs, warnings };
}

/** Whether a block's row says anything. Logits that were not finite are recorded as NaN. */
export function isSound({ width, logProbs, losses }: Logged, at: number): boolean {
  return logProbs ? !Number.isNaN(logProbs[at * width]) : Number.isFinite(losses?.[at]);
}

/** Visits each of an epoch's rows once, with the last that was logged of it. */
export async function eachLogged(
  { rowCount }: RecordedRun,
  epoch: RecordedEpoch,
  visit: (row: number, block: Logged, at: number) => void,
  job: Job,
): Promise<void> {
  const isSeen = new Uint8Array(rowCount);
  const visitSome = (block: Logged, { start, end }: Span): void => {
    for (let at = end - 1; at >= start; at--) {
      const row = block.rows[at];
      if (isSeen[row] !== 0 || !isSound(block, at)) continue;
      isSeen[row] = 1;
      visit(row, block, at);
    }
  };
  for await (const block of epoch.blocks()) {
    for (const span of spans(block.rows.length, ROWS_A_TURN).reverse()) {
      await setImmediate();
      job.throwIfCancelled();
      visitSome(block, span);
    }
  }
}
