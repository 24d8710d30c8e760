import { fashion, scratch } from '../data.ts';
import { medianRun, python, winnow, type Cost } from '../processes.ts';
import { costCells, printTable, speedUp } from '../report.ts';

export function hypercore(): void {
  const set = fashion();
  const dropped = scratch('dropped.npy');
  const peer = medianRun(() =>
    python<Cost>('peers', 'logistic_regression', set.features, set.labels(10)),
  );
  const rows = [0, 10, 40].map((noise) => {
    const cost = medianRun(() =>
      winnow(
        'select',
        ...set.words(noise),
        '--method',
        'hypercore',
        '--no-cache',
        '--dropped',
        '-o',
        dropped,
      ),
    );
    const { f1, share } = python<{ f1: number; share: number }>(
      'judges',
      'rejects',
      set.folder,
      noise,
      dropped,
    );
    const quality = [`${(100 * share).toFixed(1)}%`, noise > 0 ? f1.toFixed(3) : '–'];
    return [`HyperCore, ${noise}% corrupted`, ...quality, ...costCells(cost), speedUp(cost, peer)];
  });
  printTable(
    ['Run', 'Rows dropped', 'F1 of the drops', 'Time', 'Memory', 'Speed'],
    [...rows, ['5-fold logistic regression', '–', '–', ...costCells(peer), '1 ×']],
  );
}
