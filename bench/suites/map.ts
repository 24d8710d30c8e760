import { fashion, scratch } from '../data.ts';
import { medianRun, python, winnow, type Cost } from '../processes.ts';
import { costCells, printTable, speedUp } from '../report.ts';

export function map(): void {
  const { features, labels } = fashion();
  const layout = scratch('xy.npy');
  const quality = (): string =>
    python<number>('judges', 'neighbour_accuracy', layout, labels(0)).toFixed(3);
  const peer = python<Cost>('peers', 'umap_learn', features, layout);
  const peerRow = ['umap-learn, warmed up', quality(), ...costCells(peer), '1 ×'];
  const ours = medianRun(() => winnow('map', features, '--no-cache', '-o', layout));
  printTable(
    ['Run', '15-neighbour accuracy', 'Time', 'Memory', 'Speed'],
    [['`winnow map`', quality(), ...costCells(ours), speedUp(ours, peer)], peerRow],
  );
}
