import { totalmem } from 'node:os';
import { InputError, reportOf } from '../../protocol/errors.ts';
import type { Need } from '../../protocol/methods/method.ts';
import { counted } from '../../protocol/words.ts';
import { formatBytes, GIGABYTE, gigabytesIn } from './gigabytes.ts';

/** Orders, scores and verdicts. */
const LEAST_ROW_BYTES = 32;
/** Models and searches see no more dimensions than this. */
const MOST_WORKING_DIMENSIONS = 256;
/** Not all work keeps a number for every class, so counting more would refuse some that fits. */
const MOST_COUNTED_CLASSES = 100;

const ADVICE = 'Use fewer rows or narrower vectors, or a machine with more memory.';
const FAILED_ALLOCATION =
  /Array buffer allocation failed|Invalid typed array length: \d{10}|bad[_ ]alloc|Failed to allocate memory/;

/** How much data a job works on. */
export interface Size {
  rows: number;
  dimensions: number;
  classes: number;
}

/** The bytes that the machine, or the container, has in all; and a clause that says so. */
function memoryLimit(): { bytes: number; said: string } {
  const given = gigabytesIn('WINNOW_MEMORY_GB');
  if (given) return { bytes: given, said: `WINNOW_MEMORY_GB allows ${formatBytes(given)}` };
  const bytes = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const holder = bytes < totalmem() ? 'container' : 'machine';
  return { bytes, said: `this ${holder} has ${formatBytes(bytes)}` };
}

/** Refuses `what`, such as "x.npy: reading it", unless `bytes` fit beside all that is held now. */
export function requireMemory(bytes: number, what: string, advice = ADVICE): void {
  const [limit, needed] = [memoryLimit(), process.memoryUsage.rss() + bytes];
  if (needed <= limit.bytes) return;
  throw new InputError(
    `${what} needs about ${formatBytes(needed)} of memory in all, and ${limit.said}. ${advice} To try anyway, set WINNOW_MEMORY_GB=${Math.ceil(needed / GIGABYTE)}.`,
  );
}

/**
 * What a job adds to the open dataset: a little for each row, one working copy of the features if
 * it needs them, and a number for each row and class if it needs labels. It errs on the low side.
 */
export function jobBytes({ rows, dimensions, classes }: Size, needs: readonly Need[]): number {
  const copied = needs.includes('features') ? Math.min(dimensions, MOST_WORKING_DIMENSIONS) : 0;
  const predicted = needs.includes('labels') ? Math.min(classes, MOST_COUNTED_CLASSES) : 0;
  return rows * (LEAST_ROW_BYTES + 4 * (copied + predicted));
}

export function describeSize({ rows, dimensions }: Omit<Size, 'classes'>): string {
  return `${counted(rows, 'row')} of ${counted(dimensions, 'dimension')}`;
}

/** Throws a failed allocation, on any thread, as advice, and any other error as it is. */
export function explainShortage(error: unknown): never {
  const { kind, message } = reportOf(error);
  if (kind !== 'internal' || !FAILED_ALLOCATION.test(message)) throw error;
  const held = formatBytes(process.memoryUsage.rss());
  throw new InputError(
    `This step needs more memory than it could get, with ${held} already in use; ${memoryLimit().said}. ${ADVICE}`,
  );
}
