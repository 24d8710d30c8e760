import { writeFileSync } from 'node:fs';
import { percent } from '../../protocol/words.ts';
import { encodeNpy } from '../../worker/formats/npy-write.ts';
import { embeddedBanking77, fashion, madeSet, scratch, type BenchSet } from '../data.ts';
import { flagged } from '../findings.ts';
import { medianRun, python, winnow, type Cost } from '../processes.ts';
import { costCells, printTable, speedUp } from '../report.ts';

const PLANTED = 300;
/** The 20% go to each class's nearest class; the others to any class. */
const NOISES = [0, 10, 40, 20];

function labelCell(set: BenchSet, noise: number): string {
  const [rows, path] = [flagged('label', set.words(noise)), scratch('flagged.npy')];
  writeFileSync(path, encodeNpy(Float32Array.from(rows), [rows.length]));
  type Mark = { f1: number; share: number };
  const { f1, share } = python<Mark>('judges', 'rejects', set.folder, noise, path);
  return noise > 0 ? `${f1.toFixed(3)} (${percent(share)})` : percent(share);
}

function copyCells({ features }: BenchSet): string[] {
  const planted = madeSet('copies', 'with_copies', features, String(PLANTED)).features;
  const { rows } = JSON.parse(winnow('inspect', features, '--json').output);
  const found = flagged('duplicate', [planted]);
  return [rows, rows + PLANTED].map((first) =>
    percent(found.filter((row) => row >= first && row < first + PLANTED).length / PLANTED),
  );
}

function printTimes(set: BenchSet): void {
  const peer = medianRun(() =>
    python<Cost>('peers', 'logistic_regression', set.features, set.labels(10)),
  );
  const ours = medianRun(() => winnow('audit', ...set.words(10), '--no-cache'));
  printTable(
    ['Run', 'Time', 'Memory', 'Speed'],
    [
      ['`winnow audit`, cold', ...costCells(ours), speedUp(ours, peer)],
      ['5-fold logistic regression', ...costCells(peer), '1 ×'],
    ],
  );
}

function printLabelScores(sets: [string, BenchSet][]): void {
  printTable(
    [
      'F1 (rows flagged)',
      'Clean',
      '10% to any class',
      '40% to any class',
      '20% to the nearest class',
    ],
    sets.map(([name, set]) => [name, ...NOISES.map((noise) => labelCell(set, noise))]),
  );
}

/** Apart from `audit`, since it downloads an encoder. */
export function encodedAudit(): void {
  const banking = embeddedBanking77('--encoder', 'auto');
  if (banking) printLabelScores([['Banking77, `--encoder auto`', banking]]);
  else console.log('Left out: BANKING77 names no folder.\n');
}

export function audit(): void {
  const banking = embeddedBanking77();
  const large: [string, BenchSet][] = [['Fashion-MNIST', fashion()]];
  if (banking) large.push(['Banking77', banking]);
  const small: [string, BenchSet][] = [
    ['Digits', madeSet('digits', 'bundled', 'digits')],
    ['Breast cancer table', madeSet('cancer', 'bundled', 'breast_cancer')],
  ];
  printLabelScores([...large, ...small]);
  printTable(
    ['Planted copies found', 'Exact', 'Nudged by 2% of each deviation'],
    large.map(([name, set]) => [name, ...copyCells(set)]),
  );
  printTimes(fashion());
}
