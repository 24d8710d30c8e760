import { UsageError } from '../../../protocol/errors.ts';
import { budgetRows } from '../../../protocol/methods/budget.ts';
import {
  DEFAULT_BATCH_SIZE,
  DEFAULT_EPOCHS,
  LARGEST_BATCH,
  MOST_EPOCHS,
} from '../../../protocol/schedule/schedule.ts';
import type { ScheduleRequest } from '../../../protocol/schedule/schedule.ts';
import { formatCount } from '../../../protocol/words.ts';
import type { Plan } from './schedule-method.ts';

export type Extent = Pick<ScheduleRequest, 'budget' | 'epochs' | 'batchSize'>;

function requireCount(name: string, value: number, most: number): number {
  if (Number.isInteger(value) && value >= 1 && value <= most) return value;
  throw new UsageError(`${name} is a whole number from 1 to ${formatCount(most)}, not ${value}.`);
}

/** With the defaults filled in. Needs no dataset. */
export function checkExtent(extent: Extent): Required<Extent> {
  const { budget, epochs = DEFAULT_EPOCHS, batchSize = DEFAULT_BATCH_SIZE } = extent;
  return {
    budget,
    epochs: requireCount('The number of epochs', epochs, MOST_EPOCHS),
    batchSize: requireCount('The batch size', batchSize, LARGEST_BATCH),
  };
}

export function planOf(extent: Extent, size: number): Plan {
  const { budget, epochs, batchSize } = checkExtent(extent);
  const rowsPerEpoch = budgetRows(budget, size);
  const steps = epochs * Math.ceil(rowsPerEpoch / batchSize);
  return { size, rowsPerEpoch, epochs, batchSize, steps };
}

/** The steps that as many epochs of all rows would take. */
export function fullSteps({ size, epochs, batchSize }: Plan): number {
  return epochs * Math.ceil(size / batchSize);
}

/** The learning rate as a share of the first: a cosine fitted to the steps that will be taken. */
export function rateAt(step: number, steps: number): number {
  return (1 + Math.cos((Math.PI * step) / steps)) / 2;
}
