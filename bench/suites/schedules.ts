import { join } from 'node:path';
import { ALL_ROWS } from '../../protocol/experiment/experiment.ts';
import { raceOf, type RaceTrial } from '../../protocol/experiment/released.ts';
import { estimateOf, formatEstimate } from '../../protocol/experiment/verdict.ts';
import type { ParameterValues } from '../../protocol/methods/parameters.ts';
import { FIXED_RANDOM } from '../../protocol/schedule/schedule.ts';
import { formatCount } from '../../protocol/words.ts';
import { Job } from '../../worker/compute/job.ts';
import type { Curation } from '../../worker/curation.ts';
import type * as Racing from '../../worker/evaluate/race.ts';
import type * as Runner from '../../worker/evaluate/runner.ts';
import type * as Library from '../../worker/index.ts';
import { built } from '../built.ts';
import { fashion } from '../data.ts';
import { printTable, quantile } from '../report.ts';

const SEEDS = 3;
const BUDGET = { percent: 10 };

/** A race takes a method once, so the variants run in heats. */
const heats: Record<string, ParameterValues>[] = [
  { rs2: {}, srs: {}, 'selective-backprop': {}, mcl: {}, acs: {}, sst: {} },
  {
    rs2: { sampling: 'replacement' },
    srs: { adaptive: true },
    'selective-backprop': { rule: 'matching' },
    mcl: { probes: 10 },
    acs: { byClass: true },
  },
  { rs2: { sampling: 'stratified' }, 'selective-backprop': { rule: 'random' } },
  { 'selective-backprop': { rule: 'matching', rescale: false } },
  { 'selective-backprop': { saving: 'rows' } },
  { 'selective-backprop': { saving: 'rows', rule: 'matching' } },
  { 'selective-backprop': { saving: 'rows', rule: 'random' } },
];

/** Threads need compiled code. */
const { openDataset } = await built<typeof Library>('index');
const { planRace } = await built<typeof Racing>('evaluate/race');
const { runPlan } = await built<typeof Runner>('evaluate/runner');

function openFashion(): Promise<Curation> {
  const { features, labels, folder } = fashion();
  return openDataset(features, {
    labelsFile: labels(0),
    testFiles: [join(folder, 'x_test.npy')],
    testLabelsFile: join(folder, 'y_test.npy'),
    cache: false,
  });
}

/** From cold, with its diagnostics. */
async function secondsToMake(method: string, parameters: ParameterValues): Promise<string> {
  const curation = await openFashion();
  const started = performance.now();
  await curation.schedule({ method, parameters, budget: BUDGET });
  const seconds = (performance.now() - started) / 1000;
  curation.close();
  return `${seconds.toFixed(1)} s`;
}

function lapCells(laps: RaceTrial[]): string[] {
  const ends = laps.map(({ points }) => points[points.length - 1]);
  const median = (values: number[]): number => quantile(values, 0.5);
  return [
    formatEstimate(estimateOf(ends.map(({ value }) => value))),
    formatCount(ends[0].steps),
    formatCount(median(laps.map(({ distinctRows }) => distinctRows))),
    `${median(ends.map(({ seconds }) => seconds)).toFixed(1)} s`,
    `${median(laps.map(({ selectionSeconds }) => selectionSeconds)).toFixed(1)} s`,
  ];
}

/** Every schedule on Fashion-MNIST, at a tenth of full training's work. */
export async function schedules(): Promise<void> {
  const curation = await openFashion();
  const rows: string[][] = [];
  for (const parameters of heats) {
    const methods = Object.keys(parameters);
    const request = { methods, parameters, budget: BUDGET, seeds: SEEDS };
    const isFirst = parameters === heats[0];
    const baselines = isFirst ? [ALL_ROWS, FIXED_RANDOM] : [];
    const wanted = [...baselines, ...methods];
    const plan = await planRace(curation.workspace, request);
    // The baselines run in the first heat alone.
    plan.setting.methods = plan.setting.methods.filter(({ id }) => wanted.includes(id));
    const { laps } = raceOf(await runPlan(plan, 1, new Job()));
    for (const method of wanted) {
      const settings = Object.entries(parameters[method] ?? {}).map((pair) => pair.join('='));
      rows.push([
        `\`${[method, ...settings].join(' ')}\``,
        ...lapCells(laps.filter((lap) => lap.method === method)),
        baselines.includes(method) ? '' : await secondsToMake(method, parameters[method]),
      ]);
    }
  }
  curation.close();
  printTable(
    ['Schedule', 'Accuracy', 'Steps', 'Distinct rows', 'Training', 'Of which choosing', 'Made in'],
    rows,
  );
}
