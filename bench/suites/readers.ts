import { rmSync, statSync } from 'node:fs';
import { Job } from '../../worker/compute/job.ts';
import { createDataset } from '../../worker/dataset/dataset.ts';
import { readSources } from '../../worker/dataset/sources/sources.ts';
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

/** In this process, since every command goes on to compute the pictures' features. */
export async function largeCoco(): Promise<void> {
  const folder = scratch('coco');
  const path = python<string>('large_coco', folder);
  const peer = python<Cost & { processorSeconds: number }>('peers', 'pycocotools', path);
  const before = process.cpuUsage();
  const { sources } = createDataset(await readSources([folder], {}, new Job()), {});
  const { user, system } = process.cpuUsage(before);
  const ours = { seconds: (user + system) / 1e6, megabytes: process.resourceUsage().maxRSS / 1024 };
  const theirs = { ...peer, seconds: peer.processorSeconds };
  const size = megabytes(statSync(path).size);
  console.log(`${sources.rowCount} pictures, ${sources.boxes?.starts.at(-1)} boxes, ${size}\n`);
  rmSync(folder, { recursive: true });
  printTable(
    ['Reader', 'Processor time', 'Memory', 'Speed'],
    [
      ['Winnow', ...costCells(ours), speedUp(ours, theirs)],
      ['pycocotools', ...costCells(theirs), '1 ×'],
    ],
  );
}
