import { join } from 'node:path';
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import type { SimulationRequest } from '../../protocol/experiment/requests.ts';
import { standingsOf, type Standing } from '../../protocol/experiment/standings.ts';
import {
  describeLead,
  estimateOf,
  formatEstimate,
  leadOver,
} from '../../protocol/experiment/verdict.ts';
import { Job } from '../../worker/compute/job.ts';
import { positions } from '../../worker/compute/order.ts';
import { Random } from '../../worker/compute/random.ts';
import type { Curation } from '../../worker/curation.ts';
import { relabelled, type Pool } from '../../worker/features/pool.ts';
import { banking77, fashion } from '../data.ts';
import * as engine from '../labelling-engine.ts';
import { printTable, quantile } from '../report.ts';

const SEEDS = 5;
const ROUNDS = 4;
/** About as many rows as Banking77 has. All 60,000 would take the curves half an hour. */
const CURVE_ROWS = 10_000;

interface LabelledSet {
  name: string;
  open(threads?: number): Promise<Curation>;
  batch: number;
  labelCounts: number[];
}

const fashionSet: LabelledSet = {
  name: 'Fashion-MNIST',
  open(threads) {
    const { features, labels, folder } = fashion();
    const testFiles = [join(folder, 'x_test.npy')];
    const labelFiles = { labelsFile: labels(0), testLabelsFile: join(folder, 'y_test.npy') };
    return engine.openDataset(features, { ...labelFiles, testFiles, threads, cache: false });
  },
  batch: 100,
  labelCounts: [40, 250, 4000],
};

const bankingSet: LabelledSet = {
  name: 'Banking77',
  open(threads) {
    const options = { testFiles: [`${banking77}/test.csv`], threads, cache: false };
    return engine.openDataset(`${banking77}/train.csv`, options);
  },
  batch: 300,
  labelCounts: [231, 770, 3080],
};

const sets = banking77 ? [fashionSet, bankingSet] : [fashionSet];

/** Random first. */
async function simulated(
  curation: Curation,
  asked: Omit<SimulationRequest, 'seeds'>,
): Promise<(Standing & { verdict: string })[]> {
  const experiment = await curation.experiment({
    kind: 'simulate',
    request: { ...asked, seeds: SEEDS },
  });
  return standingsOf(experiment).map((each, at, [random]) => {
    const lead = leadOver(each.trials, random.trials, 'meanAccuracy', experiment.setting);
    return { ...each, verdict: at > 0 ? describeLead(lead, 'random') : '' };
  });
}

/** The queue methods that `METHODS` lists, or all. */
function queueMethods(): string[] {
  return process.env.METHODS?.split(',') ?? engine.listMethods('queue').map(({ id }) => id);
}

/** Every queue method's accuracy on the test split as it buys labels. Each set has one thread. */
export async function curves(): Promise<void> {
  const methods = queueMethods();
  const tables = sets.map(async ({ name, open, batch }) => {
    const curation = await open(1);
    const { sourceRows, size } = curation.workspace.edited.whole;
    const spare = size > 2 * CURVE_ROWS ? size - CURVE_ROWS : 0;
    curation.edit({ edit: { drop: [...new Random(0).sample(sourceRows, spare)] } });
    const results = await simulated(curation, { methods, batch, rounds: ROUNDS });
    curation.close();
    return { title: `${name}, ${size - spare} rows`, results };
  });
  for (const { title, results } of await Promise.all(tables)) {
    printTable(
      [title, ...results[0].curve.map(({ x }) => `${x} labels`), 'Over the curve'],
      results.map(({ method, curve, verdict }) => [
        `\`${method}\``,
        ...curve.map(({ value }) => formatEstimate(value)),
        verdict,
      ]),
    );
  }
}

/** In percent: accuracy without and with the pseudo-labels, their share of the rest, their precision. */
async function dashTrial({ workspace }: Curation, count: number, seed: number): Promise<number[]> {
  const [{ edited, services }, job] = [workspace, new Job()];
  const { whole } = edited;
  const all = positions(whole.size);
  const few = engine.revealing(whole, new Random(seed).sample(all, count));
  const hidden = new engine.Edited({ ...edited.original, whole: few });
  const proposed = await engine.pseudoLabels({ edited: hidden, services }, { seed }, job);
  const pseudo = whole.sourceRows.map((row) => proposed.labels[row]);
  const admitted = all.filter((row) => pseudo[row] !== UNLABELLED);
  const right = admitted.filter((row) => pseudo[row] === whole.target.labels[row]);

  const accuracyWith = async (labels: Int32Array): Promise<number> => {
    const context = { ...services, pool: relabelled(whole, labels), seed, job };
    const judge = await engine.accuracyJudge(context, edited.split('test') as Pool, 'mlp');
    const rows = all.filter((row) => labels[row] !== UNLABELLED);
    return (await judge({ rows }, seed)).values.accuracy ?? NaN;
  };
  const both = few.target.labels.map((label, row) => (label === UNLABELLED ? pseudo[row] : label));
  return [
    ...(await Promise.all([few.target.labels, both].map(accuracyWith))),
    (100 * admitted.length) / (whole.size - count),
    (100 * right.length) / admitted.length,
  ];
}

/** A fresh network on random labels alone, and on those with Dash's pseudo-labels. */
export async function pseudoLabelling(): Promise<void> {
  const rows: (string | number)[][] = [];
  for (const { name, open, labelCounts } of sets) {
    const curation = await open();
    for (const count of labelCounts) {
      const trials = await Promise.all(
        Array.from({ length: SEEDS }, (_, seed) => dashTrial(curation, count, seed)),
      );
      const figures = trials.map(([alone, both, ...rest]) => [alone, both, both - alone, ...rest]);
      const columns = figures[0].map((_, at) => estimateOf(figures.map((own) => own[at])));
      rows.push([name, count, ...columns.map((each) => formatEstimate(each))]);
    }
    curation.close();
  }
  const figures = ['Labels alone', 'With `dash`', 'Gain', 'Admitted, %', 'Of those right, %'];
  printTable(['Data', 'Labels', ...figures], rows);
}

/** The live loop on all of Fashion-MNIST, from 1,000 labels: every batch follows new labels. */
export async function batches(): Promise<void> {
  const labelled = await fashionSet.open();
  const { labels, classNames } = labelled.workspace.edited.whole.target;
  labelled.close();
  const table: string[][] = [];
  for (const id of queueMethods()) {
    const curation = await engine.openDataset(fashion().features, { cache: false });
    const request = { method: id, budget: { count: 100 } };
    let rows = new Random(0).sample(positions(labels.length), 1000);
    const seconds: number[] = [];
    while (seconds.length < 4) {
      const relabel = Array.from(rows, (row) => ({
        rows: [row],
        label: classNames[labels[row]],
        origin: 'curator' as const,
      }));
      curation.edit({ edit: { relabel } });
      const started = performance.now();
      ({ rows } = await curation.queue(request));
      seconds.push((performance.now() - started) / 1000);
    }
    curation.close();
    const shown = [seconds[0], quantile(seconds.slice(1), 0.5)];
    table.push([`\`${id}\``, ...shown.map((each) => `${each.toFixed(1)} s`)]);
  }
  printTable(['Method', 'First batch, cold', 'Next batch, median of 3'], table);
}
