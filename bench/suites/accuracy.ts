import { fashion, scratch } from '../data.ts';
import { python, winnow } from '../processes.ts';
import { printTable } from '../report.ts';

const RUNS = ['random', 'hypercore', 'bws', 'bws --set noisy=true', 'el2n', 'forgetting', 'aum'];
const CELLS = ['1%', '10%'].flatMap((budget) => [0, 10, 40].map((noise) => ({ budget, noise })));
const SEEDS = [0, 1, 2];

interface Mark {
  mean: number;
  stderr: number;
}

export function accuracy(): void {
  const set = fashion();
  const marks = RUNS.map((run) =>
    CELLS.map(({ budget, noise }) => {
      const subsets = SEEDS.map((seed) => {
        const kept = scratch(`kept-${seed}.npy`);
        winnow(
          'select',
          ...set.words(noise),
          '--method',
          ...run.split(' '),
          '--budget',
          budget,
          '--seed',
          seed,
          '-o',
          kept,
        );
        return kept;
      });
      return python<Mark>('judges', 'accuracy', set.folder, noise, ...subsets);
    }),
  );
  const cell = ({ mean, stderr }: Mark, column: number): string => {
    const random = marks[0][column];
    const loses = random.mean - mean > 2 * Math.hypot(stderr, random.stderr);
    return `${mean.toFixed(1)}${loses ? ' ▼' : ''}`;
  };
  printTable(
    ['Method', ...CELLS.map(({ budget, noise }) => `Keep ${budget}, ${noise}% corrupted`)],
    RUNS.map((run, at) => [`\`${run}\``, ...marks[at].map(cell)]),
  );
}
