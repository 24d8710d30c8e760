import { writeFileSync } from 'node:fs';
import type { ParameterValues } from '../../protocol/methods/parameters.ts';
import type { Curation } from '../../worker/curation.ts';
import { cifar10, cifarSet } from '../cifar10.ts';
import { fashion, scratch, type BenchSet } from '../data.ts';
import { eachBySeed, sideBySide } from './runs/grid.ts';
import { testAccuracy, type Entrant } from './runs/rounds.ts';
import type { Check, Paper, Runs } from './paper.ts';
import { TEST_ROWS, withSet } from './runs/opened.ts';

const [ROWS, SEEDS] = [3000, 5];
const UNCLIPPED: ParameterValues = { cap: 100, floor: 0 };

const entrants = {
  COPS: ['cops'],
  Random: ['random'],
  Unclipped: ['cops', UNCLIPPED],
} satisfies Record<string, Entrant>;
type Results = Record<keyof typeof entrants, Runs>;

/** CIFAR-10 under CIFAR-10N's aggregated labels, and which of those are wrong. */
function crowdLabelled(): { set: BenchSet; isWrong: boolean[] } {
  const { clean = [], aggre = [] } = cifar10()?.labels ?? {};
  const [classes, path] = [[...new Set(clean)].sort(), scratch('cifar10-aggre-numbers.txt')];
  writeFileSync(path, aggre.map((name) => `${classes.indexOf(name)}\n`).join(''));
  const isWrong = aggre.map((name, row) => name !== clean[row]);
  return { set: { ...cifarSet(), labels: () => path }, isWrong };
}

function ofSubsets(
  curation: Curation,
  measure: (kept: Int32Array, seed: number, weights?: Float32Array) => Promise<number>,
): Promise<Results> {
  return eachBySeed(entrants, SEEDS, async ([method, parameters]: Entrant, seed) => {
    const run = { method, parameters, seed, budget: { count: ROWS } };
    const { kept, weights } = await curation.select(run);
    return measure(kept, seed, weights);
  });
}

async function accuracies(curation: Curation): Promise<Results> {
  return ofSubsets(curation, await testAccuracy(curation));
}

function leads(claim: string, ahead: Runs, behind: Runs): Check {
  return { claim, ahead, behind, testRows: TEST_ROWS };
}

export const paper: Paper = {
  name: 'COPS',
  claim:
    'From 3,000 rows up, COPS beats uniform sampling (Figure 5). Clipping cuts the wrong labels among its picks from 13.1% to 9.4% (Table 6).',
  experiment:
    "3,000 weighted rows of CIFAR-10, with clean and with CIFAR-10N's labels; Compare's MLP.",
  setting:
    "3,000 rows is the smallest of the paper's three sizes, and leaves the most room for a gain. The MLP trains with the weights. Unclipped has neither the cap nor the floor (`cap=100`, `floor=0`). The paper trains its probe models and its learner from pixels; here both see DINOv2's embeddings. Fashion, whose features are weaker, is a control.",
  reason:
    'Wrong labels take back the gain, as the clean column shows. Probe models on such strong features single out wrong labels as uncertain, so even the clipped draw takes more of them than random does, by a wider margin than in the paper. Accuracy on noisy labels also varies more between seeds than the gaps are wide.',
  needs: ['CIFAR10'],

  async run() {
    const { set, isWrong } = crowdLabelled();
    const clean = await withSet(cifarSet(), 0, accuracies);
    const [noisy, wrong] = await withSet(set, 0, async (curation) => [
      await accuracies(curation),
      await ofSubsets(
        curation,
        async (kept) => (100 * kept.filter((row) => isWrong[row]).length) / ROWS,
      ),
    ]);
    return {
      headline: { measure: 'Accuracy on CIFAR-10N', runs: noisy },
      checks: [
        leads('COPS beats random on CIFAR-10', clean.COPS, clean.Random),
        leads('COPS beats random on CIFAR-10N', noisy.COPS, noisy.Random),
        leads('Clipping raises accuracy on CIFAR-10N', noisy.COPS, noisy.Unclipped),
        {
          claim: 'Clipping draws fewer wrong labels',
          ahead: wrong.COPS,
          behind: wrong.Unclipped,
          lowerIsBetter: true,
        },
      ],
      tables: [
        sideBySide('Test accuracy, %', {
          'CIFAR-10': clean,
          'CIFAR-10N': noisy,
          Fashion: await withSet(fashion(), 0, accuracies),
        }),
        sideBySide('Wrong labels among the picks, %', { 'CIFAR-10N': wrong }),
      ],
    };
  },
};
