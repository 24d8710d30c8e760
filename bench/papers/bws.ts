import { cifarSet } from '../cifar10.ts';
import { fashion, type BenchSet } from '../data.ts';
import { sideBySide } from './runs/grid.ts';
import type { Entrant } from './runs/rounds.ts';
import type { Paper, Runs } from './paper.ts';
import { withSet } from './runs/opened.ts';
import { beats, overBudgets, type ByBudget } from './runs/budgets.ts';

const PERCENTS = [1, 5, 10, 20, 40];

async function measured(
  set: BenchSet,
  rivals: Record<string, Entrant>,
): Promise<{ accuracies: ByBudget<string>; starts: Record<string, Runs> }> {
  const starts: Record<string, Runs> = {};
  const entrants: Record<string, Entrant> = { BWS: ['bws'], Random: ['random'], ...rivals };
  const accuracies = await withSet(set, 0, (curation) =>
    overBudgets(curation, entrants, PERCENTS, (name, budget, { view }) => {
      if (name === 'BWS' && view?.type === 'window') (starts[budget] ??= []).push(view.start);
    }),
  );
  return { accuracies, starts };
}

export const paper: Paper = {
  name: 'BWS',
  claim:
    'The best window starts at 90% for a budget of 1%, and at 5% for 40% (Table 4). It beats random throughout: 88.1 against 84.1 at 10% (Table 13).',
  experiment: "1% to 40% of CIFAR-10, as DINOv2's embeddings, and of Fashion; Compare's MLP.",
  setting:
    "The paper ranks by forgetting and trains ResNet-18 from pixels. Here the score is EL2N, and every network sees fixed features, which is nearer to its pretrained ViT: that gains 0.6 points at 1% and at 10% (Table 18). Hardest is pure EL2N, one of the paper's rivals. Raw, per class is BWS with `extractor=false` and `ranking=per-class`. The checks are on CIFAR-10.",
  reason:
    "On these embeddings 50 random rows of a class already find the classes, which leaves easy rows little to add. The paper's own lead at 1% shrinks from 13.6 points to 0.6 with a pretrained model. Fashion, whose features are weaker, is the control: there BWS gains most at 1%. It falls behind random at Fashion's large budgets, probably because a ridge classifier learns less from hard rows than the MLP does, and so prefers too easy a window.",
  needs: ['CIFAR10'],

  async run() {
    const cifar = await measured(cifarSet(), { Hardest: ['el2n', { skipErrors: false }] });
    const clothes = await measured(fashion(), {
      'Raw, per class': ['bws', { extractor: false, ranking: 'per-class' }],
    });
    const [{ columns, rows }, ofClothes] = [cifar, clothes].map(({ accuracies }) =>
      sideBySide('', accuracies),
    );
    const named = (data: string, own: typeof rows): typeof rows =>
      own.map(([name, ...cells]) => [`${data}: ${name}`, ...cells]);
    return {
      headline: { measure: 'Accuracy at 10%', runs: cifar.accuracies['10%'] },
      checks: [
        {
          claim: 'The best start is lower at 40% than at 1%',
          ahead: cifar.starts['40%'],
          behind: cifar.starts['1%'],
          lowerIsBetter: true,
        },
        ...['1%', '10%', '40%'].map((budget) => beats(cifar.accuracies, ['BWS', 'Random'], budget)),
      ],
      tables: [
        {
          measure: 'Test accuracy, %',
          columns,
          rows: [...named('CIFAR-10', rows), ...named('Fashion', ofClothes.rows)],
        },
        {
          measure: 'Best start, %',
          columns,
          rows: [
            ['CIFAR-10', ...Object.values(cifar.starts)],
            ['Fashion', ...Object.values(clothes.starts)],
          ],
          decimals: 0,
        },
      ],
    };
  },
};
