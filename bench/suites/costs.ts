import type { Reply } from '../../protocol/calls/calls.ts';
import { methodIds } from '../compared.ts';
import { fashion, scratch } from '../data.ts';
import { python, winnow, type Cost } from '../processes.ts';
import { costCells, printTable, speedUp } from '../report.ts';
import { callerOf, whileServed } from '../served.ts';

export function costs(): void {
  const set = fashion();
  const peer = python<Cost>('peers', 'logistic_regression', set.features, set.labels(10));
  const rows = methodIds().map((id) => {
    const cost = winnow(
      'select',
      ...set.words(10),
      '--method',
      id,
      '--budget',
      '10%',
      '--no-cache',
      '-o',
      scratch('kept.csv'),
    );
    return [`\`${id}\``, ...costCells(cost), speedUp(cost, peer)];
  });
  printTable(
    ['Method', 'Time', 'Memory', 'Speed'],
    [...rows, ['5-fold logistic regression', ...costCells(peer), '1 ×']],
  );
}

export function comparing(): Promise<void> {
  return whileServed([...fashion().words(10), '--no-cache'], async (url) => {
    const call = await callerOf(url);
    const methods = ['random', 'auto', 'hypercore', 'bws', 'ses', 'facility-location'];
    const budgets = [1, 2, 5, 10, 25].map((percent) => ({ percent }));
    const [started, times] = [performance.now(), [] as number[]];
    const note = ({ type }: Reply): unknown =>
      type === 'trial' && times.push((performance.now() - started) / 1000);
    await call('compare', { methods, budgets, learner: 'mlp', seeds: 3 }, note);
    printTable(
      ['Methods', 'Results', 'First', 'Last'],
      [[methods.join(', '), times.length, ...[0, -1].map((at) => `${times.at(at)?.toFixed(1)} s`)]],
    );
  });
}
