/** Opens a benchmark set in the built library, and runs parts of an experiment on it. */
import { join } from 'node:path';
import type { Experiment } from '../../../protocol/experiment/experiment.ts';
import { Job } from '../../../worker/compute/job.ts';
import type { Curation } from '../../../worker/curation.ts';
import type * as Runner from '../../../worker/evaluate/runner.ts';
import type * as Library from '../../../worker/index.ts';
import { built } from '../../built.ts';
import type { BenchSet } from '../../data.ts';

/** Of Fashion-MNIST, and of CIFAR-10. */
export const TEST_ROWS = 10_000;

const { openDataset } = await built<typeof Library>('index');
const { runPlan } = await built<typeof Runner>('evaluate/runner');

/** `noise` is the percent of training labels that are moved. The test labels stay true. */
export async function withSet<Result>(
  set: BenchSet,
  noise: number,
  use: (curation: Curation) => Promise<Result>,
): Promise<Result> {
  const curation = await openDataset(set.features, {
    labelsFile: set.labels(noise),
    testFiles: [join(set.folder, 'x_test.npy')],
    testLabelsFile: join(set.folder, 'y_test.npy'),
    ...(set.words(noise).includes('shared') && { scaling: 'shared' }),
  });
  return use(curation).finally(() => curation.close());
}

/** Leaves out the plan's other methods, among them the baselines that it would always run. */
export function runOnly(plan: Runner.ExperimentPlan, methods: string[]): Promise<Experiment> {
  plan.setting.methods = plan.setting.methods.filter(({ id }) => methods.includes(id));
  return runPlan(plan, 1, new Job());
}
