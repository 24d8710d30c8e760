import { formatCount } from '../../protocol/words.ts';
import { methodIds } from '../compared.ts';
import { emptyCache, grown, scratch, type BenchSet } from '../data.ts';
import { winnow, type Cost } from '../processes.ts';
import { costCells, printTable, quantile } from '../report.ts';
import { callerOf, secondsServed, whileServed } from '../served.ts';

const BUDGETS = [2, 5, 15, 25, 40, 60, 80];

function keepingATenth(set: BenchSet, method: string, ...more: string[]): Cost {
  const words = ['-m', method, '-b', '10%', '-o', scratch('kept.csv'), ...more];
  return winnow('select', ...set.words(10), ...words);
}

/** From starting the server to the first frame of the map. */
function secondsToFirstMap(set: BenchSet): Promise<number> {
  return secondsServed(
    [...set.words(10), '--no-cache'],
    (call) =>
      new Promise((done, fail) => {
        call('layout', {}, ({ type }) => type === 'layout' && done(null)).catch(fail);
      }),
  );
}

async function budgetChanges(set: BenchSet, method: string): Promise<string> {
  const times: number[] = [];
  await whileServed(set.words(10), async (url) => {
    const call = await callerOf(url);
    await call('select', { method, budget: { percent: 10 } });
    for (const percent of BUDGETS) {
      const started = performance.now();
      await call('select', { method, budget: { percent } });
      times.push(performance.now() - started);
    }
  });
  return [0.5, 1].map((share) => `${Math.round(quantile(times, share))} ms`).join(', ');
}

async function atScale(rows: number, classes: number, width: number): Promise<void> {
  const set = grown(rows, classes, width);
  const table = [
    ['Open, to the first map', `${(await secondsToFirstMap(set)).toFixed(1)} s`, '', ''],
  ];
  const map = winnow('map', set.features, '--no-cache', '-o', scratch('xy.npy'));
  table.push(['The full map', ...costCells(map), '']);
  for (const method of ['hypercore', 'bws', 'auto']) {
    // From cold. What it caches only spares the server from fitting again.
    emptyCache();
    const cost = keepingATenth(set, method);
    table.push([`\`${method}\``, ...costCells(cost), await budgetChanges(set, method)]);
  }
  const title = `${formatCount(rows)} × ${formatCount(width)}, ${formatCount(classes)} classes`;
  printTable([title, 'Time', 'Memory', 'A new budget: median, worst'], table);
}

export function million(): Promise<void> {
  return atScale(1_000_000, 100, 128);
}

export function wide(): Promise<void> {
  return atScale(200_000, 1000, 1024);
}

/** Every method's time on ten times the rows. */
export function growth(): void {
  const sets = [60_000, 600_000].map((rows) => grown(rows, 10, 128));
  const rows = methodIds().map((id) => {
    const [small, large] = sets.map((set) => keepingATenth(set, id, '--no-cache'));
    const factor = `${(large.seconds / small.seconds).toFixed(1)} ×`;
    return [`\`${id}\``, costCells(small)[0], ...costCells(large), factor];
  });
  printTable(['Method', '60,000 rows', '600,000 rows', 'Memory', 'Growth'], rows);
}
