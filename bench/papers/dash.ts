import { resolveParameters } from '../../protocol/methods/parameters.ts';
import { Job } from '../../worker/compute/job.ts';
import type { Curation } from '../../worker/curation.ts';
import type { Pool } from '../../worker/features/pool.ts';
import type * as Fits from '../../worker/methods/dash/fit.ts';
import { dashParameters } from '../../worker/methods/dash/parameters.ts';
import { built } from '../built.ts';
import { cifarSet } from '../cifar10.ts';
import { revealing } from '../labelling-engine.ts';
import { fixMatch } from './runs/fix-match.ts';
import { sideBySide, stratified } from './runs/grid.ts';
import type { Paper, Runs } from './paper.ts';
import { TEST_ROWS, withSet } from './runs/opened.ts';

const { fitDash } = await built<typeof Fits>('methods/dash/fit');

const SEEDS = 15;
const defaults = resolveParameters(dashParameters, {}) as unknown as Fits.Settings;

type Accuracies = Record<'Dash' | 'FixMatch' | 'Labels alone', Runs>;

async function accuracies({ workspace }: Curation, labels: number): Promise<Accuracies> {
  const { edited, services } = workspace;
  const test = edited.split('test') as Pool;
  const accuracyOf = (predicted?: Int32Array): number =>
    (100 * test.target.labels.filter((label, row) => label === predicted?.[row]).length) /
    test.size;
  const runs: Accuracies = { Dash: [], FixMatch: [], 'Labels alone': [] };
  for (let seed = 0; seed < SEEDS; seed++) {
    const pool = revealing(edited.whole, stratified(edited.whole, labels, seed));
    const context = { ...services, pool, targetPool: test, seed, job: new Job() };
    const { predicted } = await fitDash(context, defaults);
    runs.Dash.push(accuracyOf(predicted?.withDash));
    runs.FixMatch.push(accuracyOf(await fixMatch(context, defaults)));
    runs['Labels alone'].push(accuracyOf(predicted?.alone));
  }
  return runs;
}

export const paper: Paper = {
  name: 'Dash',
  claim:
    "A falling threshold beats FixMatch's fixed one on CIFAR-10: 9.16% error against 11.39% with 40 labels, and 4.78% against 5.07% with 250 (Table 1).",
  experiment:
    'CIFAR-10: 40 or 250 labels and the other rows unlabelled; a small network on the embeddings.',
  setting:
    'The labels are equally many random rows of each class, as in the paper. FixMatch has the same network, warm-up, perturbation and number of steps; it keeps a row whose confidence is at least 0.95. The figures are of the network that each trains. [Benchmarks](benchmarks.md#labelling) has what the exported pseudo-labels give a fresh one.',
  reason:
    "The lead with 40 labels has the paper's sign, but is uncertain. With four labels a class, the result depends on which rows were drawn, and self-training magnifies that. The paper's own five runs have the same limit: with 40 labels their standard deviations, 3.35 and 4.31, exceed the gap of 2.23.",
  needs: ['CIFAR10'],

  run: () =>
    withSet(cifarSet(), 0, async (curation) => {
      const byLabels = {
        '40 labels': await accuracies(curation, 40),
        '250 labels': await accuracies(curation, 250),
      };
      const few = byLabels['40 labels'];
      return {
        headline: { measure: 'Accuracy with 40 labels', runs: few },
        checks: [
          ...Object.entries(byLabels).map(([name, own]) => ({
            claim: `Dash beats FixMatch with ${name}`,
            ahead: own.Dash,
            behind: own.FixMatch,
          })),
          { claim: 'Dash beats 40 labels alone', ahead: few.Dash, behind: few['Labels alone'] },
        ].map((check) => ({ ...check, testRows: TEST_ROWS })),
        tables: [sideBySide('Test accuracy, %', byLabels)],
      };
    }),
};
