/** The proxy's check of the labels, for each task. */
import type { LabelledTask } from '../../protocol/dataset/tasks.ts';
import { taskOf } from '../features/target.ts';
import { FEWEST_ROWS, labelNoise, type LabelNoise } from './label-noise.ts';
import { remember, type Context } from './signal.ts';
import { valueNoise, type Judgement } from './values/value-noise.ts';
import { withoutCopies } from './values/without-copies.ts';

type Check<Found> = (context: Context) => Promise<Found | null>;

function cached(name: string, check: Check<Judgement>): Check<LabelNoise> {
  return (context) =>
    remember(context, { name, uses: ['labels', 'seed'] }, async () => {
      const found = context.pool.size < FEWEST_ROWS ? null : await withoutCopies(context, check);
      return found && valueNoise(context.pool.target, found);
    });
}

const labelChecks: Record<LabelledTask, Check<LabelNoise>> = {
  classification: labelNoise,
  regression: cached('number-noise 6', async (context) =>
    (await import('./values/numbers/number-noise.ts')).checkNumbers(context),
  ),
  'multi-label': cached('set-noise 5', async (context) =>
    (await import('./values/sets/set-noise.ts')).checkSets(context),
  ),
  // It caches its own work, and needs enough boxes, however few the pictures are.
  async detection(context) {
    const found = await (await import('./values/boxes/box-noise.ts')).checkBoxes(context);
    return found && valueNoise(context.pool.target, found);
  },
};

/**
 * Which labels are wrong, for a pool in which every row has one. Null where the rows are too few,
 * or their features predict their labels no better than chance.
 */
export function proxyLabelNoise(context: Context): Promise<LabelNoise | null> {
  return labelChecks[taskOf(context.pool.target)](context);
}
