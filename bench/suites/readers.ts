import { rmSync, statSync } from 'node:fs';
import { scratch } from '../data.ts';
import { python, winnow, type Cost } from '../processes.ts';
import { costCells, printTable, speedUp } from '../report.ts';

const megabytes = (bytes: number): string => `${Math.round(bytes / 2 ** 20)} MB`;

export function readers(): void {
  const folder = scratch('large');
  python('sets', 'large', folder);
  winnow(
    'select',
    `${folder}/large.npy`,
    '--method',
    'random',
    '--budget',
    '100%',
    '-o',
    `${folder}/large.parquet`,
  );
  const peer = python<Cost>('peers', 'pandas_csv', `${folder}/large.csv`);
  const rows = ['npy', 'parquet', 'csv'].map((format) => {
    const path = `${folder}/large.${format}`;
    const cost = winnow('inspect', path, '--json');
    const { rows: count, dimensions } = JSON.parse(cost.output);
    const sizes = [statSync(path).size, 4 * count * dimensions].map(megabytes);
    return [
      `.${format}`,
      ...sizes,
      ...costCells(cost),
      format === 'csv' ? speedUp(cost, peer) : '–',
    ];
  });
  rmSync(folder, { recursive: true });
  printTable(
    ['Format', 'File', 'Matrix', 'Time', 'Memory', 'Speed'],
    [...rows, ['pandas, the same CSV', '', '', ...costCells(peer), '1 ×']],
  );
}

export function largeCoco(): void {
  const folder = scratch('coco');
  const path = python<string>('large_coco', folder);
  const [peer, cost] = [
    python<Cost>('peers', 'pycocotools', path),
    winnow('inspect', folder, '--json'),
  ];
  console.log(`${JSON.parse(cost.output).rows} pictures, ${megabytes(statSync(path).size)}\n`);
  rmSync(folder, { recursive: true });
  printTable(
    ['Reader', 'Time', 'Memory', 'Speed'],
    [
      ['Winnow', ...costCells(cost), speedUp(cost, peer)],
      ['pycocotools', ...costCells(peer), '1 ×'],
    ],
  );
}
