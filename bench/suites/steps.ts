import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { RecipeStep } from '../../protocol/steps/steps.ts';
import { formatCount, percent } from '../../protocol/words.ts';
import { built } from '../built.ts';
import { emptyCache, scratch } from '../data.ts';
import { python, winnow, type Cost } from '../processes.ts';
import { costCells, printTable, quantile, speedUp } from '../report.ts';

const { openDataset } = await built<typeof import('../../worker/index.ts')>('index');

const SIZES = [100_000, 1_000_000];
const FILTER = "licence != 'nc' and words >= 5";
/** Its usual shingles, and then those with which it comes nearest to Winnow's recall. */
const PEERS = [
  ['words', 0.7],
  ['letters', 0.6],
] as const;
const CROWDS = ['Identical', 'Near-identical', 'Numbered', 'Templated'];
const CROWD_SIZES = [20_000, 200_000];
const INTERACTIVE_ROWS = 60_000;
const THRESHOLDS = [0.9, 0.7, 1, 0.6, 0.85, 0.5, 0.75];

type Timed = Cost & { processorSeconds: number };

interface Marks {
  recall: Record<string, number>;
  falseDrops: number;
  decontaminated: number;
}

function timeCells(cost: Timed): string[] {
  const [time, memory] = costCells(cost);
  return [time, `${cost.processorSeconds.toFixed(1)} s`, memory];
}

function plantedTexts(rows: number): string {
  const folder = scratch(`steps-${rows}`);
  if (!existsSync(join(folder, 'truth.json'))) python('steps', 'plant', folder, rows);
  return folder;
}

/** One command filters, de-duplicates and decontaminates. The peer only does the first two. */
export function steps(): void {
  const times = SIZES.map((rows) => {
    const [folder, kept] = [plantedTexts(rows), scratch('steps-kept.txt')];
    const clean = (...output: string[]): Timed => {
      emptyCache();
      const steps = ['--where', FILTER, '--drop', 'duplicates'];
      const against = ['--against', join(folder, 'benchmark.jsonl')];
      return winnow('select', join(folder, 'train.jsonl'), ...steps, ...against, ...output);
    };
    const marked = (cost: Timed): Timed & Marks => ({
      ...cost,
      ...python<Marks>('steps', 'mark', folder, kept),
    });
    const ours = marked(clean('-o', kept));
    const tools: [string, Timed & Marks][] = [['Winnow', ours]];
    for (const [unit, threshold] of PEERS) {
      const cost = python<Timed>('steps', 'datasketch', folder, kept, unit, threshold);
      tools.push([`datasketch, 5 ${unit}, ${threshold}`, marked(cost)]);
    }
    const header = ['Time', 'Processor time', 'Memory', "Winnow's speed", 'False drops'];
    printTable(
      [`${formatCount(rows)} texts`, ...header, ...Object.keys(ours.recall)],
      tools.map(([name, result]) => [
        name,
        ...timeCells(result),
        speedUp(ours, result),
        result.falseDrops,
        ...Object.values(result.recall).map((share) => percent(share)),
      ]),
    );
    printTable(
      [`${percent(ours.decontaminated)} of contaminated rows dropped`, ...header.slice(0, 3)],
      [
        ['Subset', ...timeCells(clean('--export', 'subset', '-o', scratch('steps-kept.jsonl')))],
        ['Table', ...timeCells(clean('--export', 'table', '-o', scratch('steps-table.csv')))],
      ],
    );
    return ours;
  });
  console.log(`Ten times the rows take ${speedUp(times[0], times[1])} the time.\n`);
}

export function crowds(): void {
  const path = scratch('steps-crowd.jsonl');
  printTable(
    ['Rows', ...CROWD_SIZES.flatMap((rows) => [formatCount(rows), 'Processor time', 'Kept'])],
    CROWDS.map((kind) => [
      kind,
      ...CROWD_SIZES.flatMap((rows) => {
        python('steps', 'crowd', path, rows, kind);
        const cost = winnow('select', path, '--drop', 'duplicates', '--no-cache');
        return [...timeCells(cost).slice(0, 2), cost.output.trim().split('\n').length];
      }),
    ]),
  );
}

/** The steps that suit a kind of data, each with its parameters for a threshold from 0.5 to 1. */
function tunedSteps(
  kind: string,
  folder: string,
): [string, (at: number) => RecipeStep['parameters']][] {
  const plain = (threshold: number): RecipeStep['parameters'] => ({ threshold });
  const file = join(folder, 'benchmark.jsonl');
  const own: Record<string, ReturnType<typeof tunedSteps>> = {
    texts: [
      ['filter', (at) => ({ where: `words >= ${Math.round(20 * at)}` })],
      ['contamination', (at) => ({ file, share: at - 0.1 })],
    ],
    pictures: [['bad-pictures', plain]],
    vectors: [
      ['outliers', plain],
      ['wrong-labels', (confidence) => ({ confidence })],
    ],
  };
  return [['duplicates', plain], ['leaks', plain], ...own[kind]];
}

/** Each step's first answer, and the median and slowest of those to a new threshold. */
export async function thresholds(): Promise<void> {
  const lines = [];
  for (const kind of ['texts', 'pictures', 'vectors']) {
    const folder = scratch(`steps-${kind}`);
    if (!existsSync(join(folder, 'made'))) python('steps', kind, folder, INTERACTIVE_ROWS);
    writeFileSync(join(folder, 'made'), '');
    const ending = kind === 'texts' ? 'jsonl' : 'npy';
    const testFiles = [join(folder, `test.${ending}`)];
    const labelsFile = kind === 'vectors' ? join(folder, 'labels.npy') : undefined;
    const options = { testFiles, labelsFile, cache: false };
    const data = await openDataset(join(folder, `train.${ending}`), options);
    const answer = async (step: RecipeStep): Promise<[number, number]> => {
      const started = performance.now();
      const { steps } = await data.funnel({ steps: [step] });
      return [performance.now() - started, steps[0].dropped.length];
    };
    for (const [step, parametersAt] of tunedSteps(kind, folder)) {
      const [first, dropped] = await answer({ kind: step, parameters: parametersAt(0.8) });
      const times: number[] = [];
      for (const threshold of THRESHOLDS)
        times.push((await answer({ kind: step, parameters: parametersAt(threshold) }))[0]);
      const later = [0.5, 1].map((share) => `${Math.round(quantile(times, share))} ms`);
      lines.push([kind, step, dropped, `${(first / 1000).toFixed(1)} s`, ...later]);
    }
    data.close();
  }
  printTable(['Data', 'Step', 'Dropped', 'First answer', 'New threshold', 'Slowest'], lines);
}
