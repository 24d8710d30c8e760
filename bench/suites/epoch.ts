import { availableParallelism } from 'node:os';
import { CpuDevice } from '../../worker/compute/cpu-device.ts';
import { Job } from '../../worker/compute/job.ts';
import { positions } from '../../worker/compute/order.ts';
import type * as Library from '../../worker/index.ts';
import { learners, trainClassifier } from '../../worker/models/learner.ts';
import { built } from '../built.ts';
import { fashion } from '../data.ts';
import { python } from '../processes.ts';
import { printTable, quantile } from '../report.ts';

const TIMED_EPOCHS = 5;
const { hidden } = learners.mlp;

/** One epoch of the MLP that subsets are judged by. Winnow gives each network one core. */
export async function epoch(): Promise<void> {
  const set = fashion();
  const { openDataset } = await built<typeof Library>('index');
  const curation = await openDataset(set.features, { labelsFile: set.labels(0), cache: false });
  const {
    features,
    size,
    target: { labels, classNames },
  } = curation.workspace.edited.training;
  const examples = {
    features: await features.resident(new Job()),
    labels,
    classCount: classNames.length,
  };
  const training = { examples, rows: positions(size), hidden, epochs: 1, fewestSteps: 0 };
  const context = { device: new CpuDevice(), job: new Job() };
  const cores = availableParallelism();

  const rows: (string | number)[][] = [];
  for (const batchSize of [128, 512]) {
    const times: number[] = [];
    for (let seed = 0; seed <= TIMED_EPOCHS; seed++) {
      const started = performance.now();
      await trainClassifier({ ...training, batchSize, seed }, context);
      times.push((performance.now() - started) / 1000);
    }
    const ours = quantile(times.slice(1), 0.5);
    const peers = [1, cores].map((threads) =>
      python<number>('epoch', set.features, set.labels(0), hidden, batchSize, threads),
    );
    const cells = [ours, ...peers].map((seconds) => `${Math.round(1000 * seconds)} ms`);
    rows.push([batchSize, ...cells, `${(Math.min(...peers) / ours).toFixed(1)} ×`]);
  }
  curation.close();
  printTable(
    ['Batch', 'Winnow, 1 core', 'PyTorch, 1 core', `PyTorch, ${cores} cores`, 'Speed'],
    rows,
  );
}
