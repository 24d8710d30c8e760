/** Auto, BWS and HyperCore on numbers and sets, against uniform random rows, judged by scikit-learn. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type * as Library from '../../worker/index.ts';
import { built } from '../built.ts';
import { printTable } from '../report.ts';
import { judged, uniformRows, type Scores } from '../task-judge.ts';
import { taskSet, taskSetNames, type TaskSet } from '../task-sets.ts';

const { openDataset } = await built<typeof Library>('index');

const PERCENTS = [2, 10, 30];
const LARGE_ROWS = 10_000;
/** Small sets vary more, and cost less. */
const REPEATS = { small: { seeds: 5, draws: 10 }, large: { seeds: 3, draws: 3 } };
const KINDS = ['clean', 'swapped'];
const WITH_SLIPS = ['diamonds', 'concrete'];
const measures: Record<string, { title: string; digits: number }> = {
  r2: { title: 'R²', digits: 3 },
  map: { title: 'mAP', digits: 1 },
  microF1: { title: 'micro F1', digits: 1 },
  macroF1: { title: 'macro F1', digits: 1 },
};

/** `SETS=ames,yeast` measures only those. */
function sets(): TaskSet[] {
  return (process.env.SETS?.split(',') ?? Object.values(taskSetNames).flat()).map(taskSet);
}

function open({ folder, task }: TaskSet, kind: string): Promise<Library.Curation> {
  const labelsFile = join(folder, `y-${kind}.jsonl`);
  const roles = [{ column: 'label', role: 'label' as const }];
  return openDataset(join(folder, 'x.npy'), { labelsFile, task, roles, cache: false });
}

function estimate(runs: Scores[], measure: string): { mean: number; error: number } {
  const mean = runs.reduce((sum, run) => sum + run[measure], 0) / runs.length;
  const squares = runs.reduce((sum, run) => sum + (run[measure] - mean) ** 2, 0);
  return { mean, error: Math.sqrt(squares / (runs.length - 1) / runs.length) };
}

/** The method's score, and its gap to random with two standard errors. */
function cell(own: Scores[], random: Scores[], measure: string): string {
  const [ours, theirs] = [own, random].map((runs) => estimate(runs, measure));
  const [gap, margin] = [ours.mean - theirs.mean, 2 * Math.hypot(ours.error, theirs.error)];
  const [score, size, spread] = [ours.mean, Math.abs(gap), margin].map((value) =>
    value.toFixed(measures[measure].digits),
  );
  const text = `${gap < 0 ? '−' : '+'}${size} ± ${spread}`;
  return `${score} (${gap > margin ? `**${text}**` : gap < -margin ? `${text}, loses` : text})`;
}

async function againstRandom(set: TaskSet, kind: string, method: string): Promise<string[][]> {
  const curation = await open(set, kind);
  const { rowCount } = curation.summary;
  const { seeds, draws } = REPEATS[rowCount > LARGE_ROWS ? 'large' : 'small'];
  const counts = PERCENTS.map((percent) => Math.round((percent * rowCount) / 100));
  const chosen: number[][] = [];
  for (let seed = 0; seed < seeds; seed++) {
    for (const count of counts)
      chosen.push([...(await curation.select({ method, budget: { count }, seed })).kept]);
  }
  curation.close();
  const drawn = Array.from({ length: draws }, (_, seed) =>
    counts.map((count) => uniformRows(rowCount, count, seed)),
  );
  const [own, random] = [chosen, drawn.flat()].map((subsets) => judged(set, kind, subsets));
  const atBudget = (runs: Scores[], budget: number): Scores[] =>
    runs.filter((_, at) => at % counts.length === budget);
  return Object.keys(own[0]).map((measure) => [
    ...[set.name, kind, measures[measure].title],
    ...counts.map((_, at) => cell(atBudget(own, at), atBudget(random, at), measure)),
  ]);
}

const header = ['Data', 'Labels', 'Measure', ...PERCENTS.map((percent) => `${percent}%`)];

export async function autoOnTasks(): Promise<void> {
  const rows: string[][] = [];
  for (const set of sets())
    for (const kind of WITH_SLIPS.includes(set.name) ? [...KINDS, 'slipped'] : KINDS)
      rows.push(...(await againstRandom(set, kind, 'auto')));
  printTable(header, rows);
}

export async function bwsOnTasks(): Promise<void> {
  const rows: string[][] = [];
  for (const set of sets())
    for (const kind of KINDS) rows.push((await againstRandom(set, kind, 'bws'))[0]);
  printTable(header, rows);
}

export async function hypercoreOnTasks(): Promise<void> {
  const rows: string[][] = [];
  for (const set of sets()) {
    const [clean, swapped] = KINDS.map((kind) =>
      readFileSync(join(set.folder, `y-${kind}.jsonl`), 'utf8')
        .trimEnd()
        .split('\n'),
    );
    const curation = await open(set, 'swapped');
    const kept = new Set((await curation.select({ method: 'hypercore' })).kept);
    curation.close();
    const dropped = [true, false].map((isWrong) => {
      const own = [...clean.keys()].filter((row) => (clean[row] !== swapped[row]) === isWrong);
      return `${Math.round((100 * own.filter((row) => !kept.has(row)).length) / own.length)}%`;
    });
    rows.push([set.name, ...dropped]);
  }
  printTable(['Data', 'Wrong rows dropped', 'Right rows dropped'], rows);
}
