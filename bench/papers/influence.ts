import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Run } from '../../protocol/methods/results.ts';
import { otherRows, positions, sortedBy } from '../../worker/compute/order.ts';
import { fashion, scratch } from '../data.ts';
import { openDataset } from '../labelling-engine.ts';
import { python } from '../processes.ts';
import { sideBySide } from './runs/grid.ts';
import type { Check, Paper, Runs } from './paper.ts';

type Entrant = 'Influence' | 'Random' | 'Signed influence' | 'Untrimmed';
type Results = Record<Entrant, Runs>;

/** The rows that each entrant drops from the set in `folder`. */
async function trim(
  folder: string,
  count: number,
  seed: number,
): Promise<Record<Entrant, number[]>> {
  const pathOf = (name: string): string => join(folder, `${name}.npy`);
  const curation = await openDataset(pathOf('x'), {
    labelsFile: pathOf('y'),
    validationFiles: ['x_validation', 'y_validation'].map(pathOf),
    scaling: 'columns',
    threads: 0,
    cache: false,
  });
  const { size } = curation.workspace.edited.training;
  const run = { method: 'influence', parameters: { byClass: false }, seed };
  const droppedBy = async (own: Run): Promise<number[]> => {
    const { kept } = await curation.select({ ...own, budget: { count: size - count } });
    return [...otherRows(kept, size)];
  };
  const [, signed] = (await curation.fit(run)).scores;
  const dropped = {
    Influence: await droppedBy(run),
    Random: await droppedBy({ method: 'random', seed }),
    'Signed influence': [...sortedBy(positions(size), signed.values).subarray(0, count)],
    Untrimmed: [],
  };
  curation.close();
  return dropped;
}

/** `set` is the words that `make` in trimming.py takes after the folder. */
async function measured(count: number, ...set: (string | number)[]): Promise<Results> {
  const folders = python<string[]>('trimming', 'make', scratch('trimming'), ...set);
  for (const [seed, folder] of folders.entries())
    writeFileSync(join(folder, 'dropped.json'), JSON.stringify(await trim(folder, count, seed)));
  return python('trimming', 'judge', ...folders);
}

function beats(claim: string, results: Results, rival: Entrant): Check {
  return { claim, ahead: results.Influence, behind: results[rival], decimals: 2 };
}

export const paper: Paper = {
  name: 'Influence',
  claim:
    'Trimming 20 of 150 rows scores 96.2, against 93.4 by signed influence (Table 1). On real data it raises accuracy, and beats signed influence and random (Figure 2).',
  experiment:
    "A logistic regression on two Gaussians less 20 rows, and on Fashion's shirts and T-shirts less 5%.",
  setting:
    "The sizes are the paper's: 150 training, 100 validation and 600 test rows of the Gaussians, and 5,000 training and 4,200 test rows of real data, with 2,800 to validate. The shirts stand in for its two-class tables. Each seed draws all three splits anew. The highest scores go whatever their class (`byClass=false`), and scikit-learn refits with the paper's weight decay. Signed influence, its rival, drops the rows that Winnow's second score calls most harmful.",
  reason:
    'The measure finds fragile rows, which need not be harmful. The paper credits its real gains to erroneous rows, whereas the shirts are hard because the classes overlap, so trimming loses useful rows near the boundary. The last column is the control: with flipped labels to remove, trimming gains on the untrimmed model, though no more than signed influence does.',
  needs: [],

  async run() {
    const gaussians = await measured(20, 'gaussians', 30, 0);
    const shirts = await measured(250, 'shirts', 10, 0, fashion().folder);
    const flipped = await measured(250, 'shirts', 10, 10, fashion().folder);
    return {
      headline: { measure: 'Accuracy on the Gaussians', runs: gaussians },
      checks: [
        beats('It beats signed influence on the Gaussians', gaussians, 'Signed influence'),
        beats('It raises accuracy on the shirts', shirts, 'Untrimmed'),
        beats('It beats random trimming on the shirts', shirts, 'Random'),
        beats('It beats signed influence on the shirts', shirts, 'Signed influence'),
      ],
      tables: [
        {
          ...sideBySide('Test accuracy, %', {
            Gaussians: gaussians,
            Shirts: shirts,
            'Shirts, 10% flipped': flipped,
          }),
          decimals: 2,
        },
      ],
    };
  },
};
