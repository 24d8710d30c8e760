import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { heldOutCopies } from '../../protocol/audit/audit.ts';
import { built } from '../built.ts';
import { cifar10 } from '../cifar10.ts';
import { banking77, scratch } from '../data.ts';
import { python } from '../processes.ts';
import { printTable } from '../report.ts';

const { openDataset } = await built<typeof import('../../worker/index.ts')>('index');

const ORIGINALS = 1200;
const THRESHOLDS = [0.9, 0.8, 0.7, 0.6];

/** For each row, what was done to it, or nothing, and the row that it was made from. */
type Truth = [change: string, original: number][];

interface Found {
  groups: number[][];
  /** Of the processor. */
  seconds: number;
}

function percent(hits: boolean[]): string {
  return `${((100 * hits.filter(Boolean).length) / hits.length).toFixed(1)}%`;
}

function changesOf(truth: Truth): string[] {
  return [...new Set(truth.map(([change]) => change).filter(Boolean))];
}

function shareOf(truth: Truth, change: string, isHit: (row: number) => boolean): string {
  return percent(truth.flatMap(([own], row) => (own === change ? isHit(row) : [])));
}

/** The copies that share a group with their original, and the originals that share one with another. */
function copyCells(truth: Truth, { groups, seconds }: Found): string[] {
  const partners = truth.map(() => new Set<number>());
  for (const group of groups)
    for (const row of group) for (const other of group) partners[row].add(other);
  return [
    ...changesOf(truth).map((change) =>
      shareOf(truth, change, (row) => partners[row].has(truth[row][1])),
    ),
    shareOf(truth, '', (row) => [...partners[row]].some((other) => truth[other][1] !== row)),
    `${seconds.toFixed(1)} s`,
  ];
}

async function winnowCopies(path: string, threshold?: number): Promise<Found> {
  const before = process.cpuUsage();
  const data = await openDataset(path, { cache: false });
  const { duplicates } = await data.copies({ threshold });
  data.close();
  const { user, system } = process.cpuUsage(before);
  return { groups: duplicates.map(({ rows }) => rows), seconds: (user + system) / 1e6 };
}

function printCopies(name: string, truth: Truth, tools: Record<string, Found>): void {
  printTable(
    [name, ...changesOf(truth), 'Originals paired', 'Processor time'],
    Object.entries(tools).map(([tool, found]) => [tool, ...copyCells(truth, found)]),
  );
}

function pictureSets(): [name: string, source: string][] {
  const sets = { 'CIFAR-10': cifar10()?.train, 'Fashion-MNIST': 'fashion', BCCD: process.env.BCCD };
  return Object.entries(sets).filter((set): set is [string, string] => set[1] !== undefined);
}

export async function pictureCopies(): Promise<void> {
  for (const [name, source] of pictureSets()) {
    const folder = scratch('picture-copies');
    const truth = python<Truth>('copies', 'plant_pictures', source, ORIGINALS, 'copies', folder);
    printCopies(name, truth, {
      Winnow: await winnowCopies(folder),
      'imagededup, PHash': python<Found>('copies', 'imagededup', folder),
      cleanvision: python<Found>('copies', 'cleanvision', folder, 'copies'),
    });
  }
}

export async function badPictures(): Promise<void> {
  for (const [name, source] of pictureSets()) {
    const folder = scratch('bad-pictures');
    const truth = python<Truth>('copies', 'plant_pictures', source, ORIGINALS, 'flaws', folder);
    const data = await openDataset(folder);
    const tools = {
      Winnow: new Set((await data.audit()).badPictures?.map(({ row }) => row)),
      cleanvision: new Set(python<Found>('copies', 'cleanvision', folder, 'flaws').groups[0]),
    };
    data.close();
    printTable(
      [name, ...changesOf(truth), 'Unchanged'],
      Object.entries(tools).map(([tool, flagged]) => [
        tool,
        ...[...changesOf(truth), ''].map((change) =>
          shareOf(truth, change, (row) => flagged.has(row)),
        ),
      ]),
    );
  }
}

export async function textCopies(): Promise<void> {
  const sets = [
    ['Banking77', banking77, 'train.csv', 'text'],
    ['GSM8K', process.env.GSM8K, 'test.jsonl', 'question'],
  ] as const;
  for (const [name, folder, file, column] of sets) {
    if (!folder) continue;
    const path = scratch('text-copies.jsonl');
    const truth = python<Truth>(
      'copies',
      'plant_texts',
      join(folder, file),
      column,
      ORIGINALS,
      path,
    );
    printCopies(name, truth, {
      Winnow: await winnowCopies(path),
      'Winnow at 0.6': await winnowCopies(path, 0.6),
      'SemHash with MiniLM': python<Found>('copies', 'semhash', path),
    });
  }
}

/** Needs `leaks.csv`, with ciFAIR's pairs as test,train, in the folder that `CIFAR10` names. */
export async function ciFair(): Promise<void> {
  const cifar = cifar10();
  if (!cifar || !existsSync(join(cifar.source, 'leaks.csv'))) return;
  const table = readFileSync(join(cifar.source, 'leaks.csv'), 'utf8');
  const listed = Papa.parse<{ test: string }>(table, { header: true, skipEmptyLines: true }).data;
  const files = readdirSync(cifar.test)
    .sort()
    .flatMap((name) =>
      readdirSync(join(cifar.test, name))
        .sort()
        .map((file) => `test/${name}/${file}`),
    );
  const data = await openDataset(cifar.train, { testFiles: [cifar.test] });
  const lines = [];
  for (const threshold of THRESHOLDS) {
    const copies = (await data.copies({ threshold })).leaks.flatMap(heldOutCopies);
    const flagged = new Set(copies.map(({ other }) => files[other - cifar.files.length]));
    lines.push([threshold, percent(listed.map(({ test }) => flagged.has(test))), flagged.size]);
  }
  data.close();
  printTable(['Threshold', `Of ciFAIR's ${listed.length}, found`, 'Test pictures flagged'], lines);
}

export async function copies(): Promise<void> {
  for (const suite of [ciFair, pictureCopies, badPictures, textCopies]) await suite();
}
