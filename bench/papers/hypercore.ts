import { positions } from '../../worker/compute/order.ts';
import { cifarSet } from '../cifar10.ts';
import { fashion, type BenchSet } from '../data.ts';
import { sideBySide } from './runs/grid.ts';
import { testAccuracy } from './runs/rounds.ts';
import type { Check, Paper, Runs, Table } from './paper.ts';
import { TEST_ROWS, withSet } from './runs/opened.ts';
import { SEEDS } from './runs/budgets.ts';

const MOST_NOISE = 40;
/** Training on all the rows varies most there. */
const SEEDS_AT_MOST_NOISE = 8;

type Result = Record<'HyperCore' | 'All rows' | 'Random' | 'Rows dropped, %', Runs>;

/** Random rows, as many as HyperCore keeps, are tried only under the most noise. */
function measured(set: BenchSet, noise: number): Promise<Result> {
  return withSet(set, noise, async (curation) => {
    const [accuracy, { size }] = [await testAccuracy(curation), curation.workspace.edited.whole];
    const result: Result = { HyperCore: [], 'All rows': [], Random: [], 'Rows dropped, %': [] };
    for (let seed = 0; seed < (noise < MOST_NOISE ? SEEDS : SEEDS_AT_MOST_NOISE); seed++) {
      const { kept } = await curation.select({ method: 'hypercore', seed });
      result.HyperCore.push(await accuracy(kept, seed));
      result['All rows'].push(await accuracy(positions(size), seed));
      result['Rows dropped, %'].push(100 - (100 * kept.length) / size);
      if (noise < MOST_NOISE) continue;
      const drawn = await curation.select({
        method: 'random',
        seed,
        budget: { count: kept.length },
      });
      result.Random.push(await accuracy(drawn.kept, seed));
    }
    return result;
  });
}

async function byNoise(set: BenchSet, noises: number[]): Promise<Record<string, Result>> {
  const results: Record<string, Result> = {};
  for (const noise of noises) results[`${noise}% wrong`] = await measured(set, noise);
  return results;
}

function againstAll(claim: string, result: Result, within?: number): Check {
  return {
    claim,
    ahead: result.HyperCore,
    behind: result['All rows'],
    within,
    testRows: TEST_ROWS,
  };
}

function tableOf(name: string, results: Record<string, Result>): Table {
  const table = sideBySide(`${name}: test accuracy, %`, results);
  const filled = (cell: Runs | string): Runs | string => (cell.length > 0 ? cell : '–');
  return { ...table, rows: table.rows.map(([row, ...cells]) => [row, ...cells.map(filled)]) };
}

export const paper: Paper = {
  name: 'HyperCore',
  claim:
    'At its own size it matches all rows on clean labels, and beats them under noise: 94.8 against 90.8 at 10%, and 86.9 against 83.7 at 40% (Table 4).',
  experiment:
    "Its own size, on CIFAR-10 (DINOv2) and Fashion with 0% to 40% of the labels moved; Compare's MLP.",
  setting:
    "HyperCore chooses each class's radius, and the MLP is judged on true labels. Random keeps as many rows as HyperCore. The paper drops 0.6%, 16.4%, 29.4% and 50.5% of the rows at 0%, 10%, 20% and 40% noise, and trains ResNet-18 from pixels.",
  reason:
    "On CIFAR-10 the leads have the paper's sign, but there is little to win back. The MLP stops early and sees fixed features, so 40% noise costs it about two points, and costs the paper's ResNet twelve. Fashion is the control: its weaker features let the noise do more harm, and there the lead is clear.",
  needs: ['CIFAR10'],

  async run() {
    const cifar = await byNoise(cifarSet(), [0, 10, 20, MOST_NOISE]);
    const clothes = await byNoise(fashion(), [0, 10, MOST_NOISE]);
    const [photos, dresses] = [cifar, clothes].map((results) => results['40% wrong']);
    return {
      headline: {
        measure: 'Accuracy at 40%',
        runs: {
          'HyperCore on CIFAR-10': photos.HyperCore,
          random: photos.Random,
          'all rows': photos['All rows'],
          'HyperCore on Fashion': dresses.HyperCore,
          'random there': dresses.Random,
          'all rows there': dresses['All rows'],
        },
      },
      checks: [
        againstAll('On clean CIFAR-10 it is within a point of all rows', cifar['0% wrong'], 1),
        againstAll('It beats all rows of CIFAR-10 at 10% noise', cifar['10% wrong']),
        againstAll('It beats all rows of CIFAR-10 at 40% noise', cifar['40% wrong']),
        againstAll('It beats all rows of Fashion at 40% noise', clothes['40% wrong']),
      ],
      tables: [tableOf('CIFAR-10', cifar), tableOf('Fashion', clothes)],
    };
  },
};
