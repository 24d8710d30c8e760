/** FixMatch, with Dash's own network, perturbation and number of steps. */
import type * as Devices from '../../../worker/compute/cpu-device.ts';
import type { Random } from '../../../worker/compute/random.ts';
import type { Pool } from '../../../worker/features/pool.ts';
import type { Agreement } from '../../../worker/methods/dash/agreement.ts';
import type * as Fits from '../../../worker/methods/dash/fit.ts';
import type * as Students from '../../../worker/methods/dash/student.ts';
import type * as Training from '../../../worker/methods/dash/train.ts';
import type { Context } from '../../../worker/signals/signal.ts';
import { built } from '../../built.ts';

const { CpuDevice } = await built<typeof Devices>('compute/cpu-device');
const { configOf } = await built<typeof Fits>('methods/dash/fit');
const { Student } = await built<typeof Students>('methods/dash/student');
const { train } = await built<typeof Training>('methods/dash/train');

const THRESHOLD = 0.95;

/** Keeps the rows whose weak view is confident, and averages their loss over the whole batch. */
class FixMatchStudent extends Student {
  override async examine(
    rows: Int32Array,
    temperature: number,
    random: Random,
    views?: Float32Array,
  ): Promise<Agreement> {
    const agreement = await super.examine(rows, temperature, random, views);
    const losses = agreement.confidences.map((own) => (own >= THRESHOLD ? 0 : Infinity));
    const share = losses.filter((loss) => loss === 0).length / rows.length;
    return { ...agreement, losses, errors: agreement.errors.map((error) => share * error) };
  }
}

/** The class of each row of `targetPool`. Every class of the pool has a label. */
export async function fixMatch(
  context: Context & { targetPool: Pool },
  settings: Fits.Settings,
): Promise<Int32Array> {
  // From a loss of 0 the ceiling is flat, and the targets are hard throughout.
  const config = await configOf(context, settings, 0);
  const work = { device: new CpuDevice(), job: context.job };
  return (await train(config, work, FixMatchStudent)).predicted?.withDash as Int32Array;
}
