import { existsSync } from 'node:fs';
import { banking77, scratch } from '../data.ts';
import { python, winnow } from '../processes.ts';
import { costCells, printTable } from '../report.ts';

export function features(): void {
  const [embedding, folder] = [scratch('embedding.npy'), scratch('png')];
  const probed = (labels: string, trainingRows: number): string =>
    python<number>('judges', 'probe', embedding, labels, trainingRows).toFixed(1);

  if (!existsSync(`${folder}/labels.npy`)) python('sets', 'pictures', folder);
  const pictures = winnow('embed', `${folder}/pictures`, '--no-cache', '-o', embedding);
  const rows = [
    ['Fashion-MNIST, 70,000 PNGs', probed(`${folder}/labels.npy`, 60_000), ...costCells(pictures)],
  ];
  if (banking77) {
    const texts = winnow(
      'embed',
      `${banking77}/train.csv`,
      '--test',
      `${banking77}/test.csv`,
      '--no-cache',
      '-o',
      embedding,
    );
    python('sets', 'banking77', scratch('banking77'), banking77, embedding);
    rows.push([
      'Banking77, 13,083 queries',
      probed(scratch('banking77/labels.npy'), 10_003),
      ...costCells(texts),
    ]);
  }
  printTable(['Data', 'Probe accuracy', 'Time', 'Memory'], rows);
}
