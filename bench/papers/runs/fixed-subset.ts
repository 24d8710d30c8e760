/** Trains the learner of a race on one subset throughout, which a race does only for random rows. */
import type { Budget } from '../../../protocol/methods/budget.ts';
import type * as Devices from '../../../worker/compute/cpu-device.ts';
import { Job } from '../../../worker/compute/job.ts';
import { Random } from '../../../worker/compute/random.ts';
import type { Curation } from '../../../worker/curation.ts';
import type * as HoldOut from '../../../worker/evaluate/hold-out.ts';
import type * as Learners from '../../../worker/methods/schedule/learner-input.ts';
import { planOf } from '../../../worker/methods/schedule/plan.ts';
import type { Evidence, RoundRows } from '../../../worker/methods/schedule/schedule-method.ts';
import { train } from '../../../worker/methods/schedule/trainer.ts';
import { built } from '../../built.ts';
import type { Runs } from '../paper.ts';

const { CpuDevice } = await built<typeof Devices>('compute/cpu-device');
const { splitForEvaluation } = await built<typeof HoldOut>('evaluate/hold-out');
const { learnerOf, prepareLearner } = await built<typeof Learners>(
  'methods/schedule/learner-input',
);

/** The method selects once, and the seeds repeat the training. The dataset has a test split. */
export async function trainOnSelection(
  curation: Curation,
  method: string,
  { budget, seeds }: { budget: Budget; seeds: number },
): Promise<Runs> {
  const { kept } = await curation.select({ method, budget });
  const [{ edited, services }, job] = [curation.workspace, new Job()];
  const { training: pool, heldOut } = splitForEvaluation(edited, 0);
  const [plan, device] = [planOf({ budget }, pool.size), new CpuDevice()];
  const accuracies: Runs = [];
  for (let seed = 0; seed < seeds; seed++) {
    const context = { ...services, pool, seed, job, learnerKind: 'classifier' as const };
    const { learner, judge } = learnerOf(await prepareLearner(context, heldOut), { device, job });
    const [random, rows] = [new Random(seed), kept.map((row) => pool.sourceRows.indexOf(row))];
    const epochs = function* (): Generator<RoundRows, Evidence> {
      for (let epoch = 0; epoch < plan.epochs; epoch++) yield { rows: random.shuffle(rows) };
      return { diagnostics: [] };
    };
    await train(epochs(), { plan, learner, job });
    accuracies.push(await judge());
  }
  return accuracies;
}
