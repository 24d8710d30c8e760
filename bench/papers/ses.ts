import { cifarSet } from '../cifar10.ts';
import { sideBySide } from './runs/grid.ts';
import type { Entrant } from './runs/rounds.ts';
import type { Paper } from './paper.ts';
import { withSet } from './runs/opened.ts';
import { beats, overBudgets } from './runs/budgets.ts';

const entrants = {
  SES: ['ses'],
  Random: ['random'],
  D2: ['d2'],
  CCS: ['ccs'],
  'SES, `cutoff=75`': ['ses', { cutoff: 75 }],
} satisfies Record<string, Entrant>;

export const paper: Paper = {
  name: 'SES',
  claim:
    'On CIFAR-10, SES scores 80.2 at 10%, against 76.6 for D2 and 72.0 for random; at 1%, 45.3, against 40.2 for CCS and 35.4 (Table 10).',
  experiment: "1% to 10% of CIFAR-10, as DINOv2's embeddings; Compare's MLP.",
  setting:
    "D2 and CCS are the paper's runners-up at 10% and at 1%. The paper searches the cut-off, the class cap and the neighbours for each budget, and trains ResNet-18 from pixels. Here every method has its defaults, and the learner sees the same embeddings as the graph. The last row is a control, with the cut-off that the paper finds best at 1% (Table 8).",
  reason:
    "At 1% the paper's network must learn its features from 500 pictures, so their choice matters greatly. On pretrained embeddings, 50 random rows of a class already find the classes, and no method here is far from random. The default cut-off, half of the paper's, is not the cause: with the paper's own, SES does worse.",
  needs: ['CIFAR10'],

  async run() {
    const results = await withSet(cifarSet(), 0, (curation) =>
      overBudgets(curation, entrants, [1, 2, 5, 10]),
    );
    const { SES, Random, D2 } = results['10%'];
    return {
      headline: { measure: 'Accuracy at 10%', runs: { SES, Random, D2 } },
      checks: [
        beats(results, ['SES', 'Random'], '1%'),
        beats(results, ['SES', 'CCS'], '1%'),
        beats(results, ['SES', 'Random'], '10%'),
        beats(results, ['SES', 'D2'], '10%'),
      ],
      tables: [sideBySide('Test accuracy, %', results)],
    };
  },
};
