import type { Run } from '../../protocol/methods/results.ts';
import { fashion } from '../data.ts';
import { printTable, quantile } from '../report.ts';
import { callerOf, whileServed } from '../served.ts';

const STEPS = 60;
const sweep = (step: number): number => 1 + 1.6 * step;

const changes: Record<string, (step: number) => Run> = {
  'Auto budget': (step) => ({ method: 'auto', budget: { percent: sweep(step) } }),
  'HyperCore budget': (step) => ({ method: 'hypercore', budget: { percent: sweep(step) } }),
  'HyperCore radius': (step) => ({
    method: 'hypercore',
    parameters: { radius: [['3', step / 20]] },
  }),
  'EL2N budget': (step) => ({ method: 'el2n', budget: { percent: sweep(step) } }),
  'BWS window': (step) => ({
    method: 'bws',
    budget: { percent: 10 },
    parameters: { start: sweep(step) },
  }),
  'BWS budget (a new sweep)': (step) => ({ method: 'bws', budget: { percent: sweep(step) } }),
};

export function latency(): Promise<void> {
  return whileServed(fashion().words(10), async (url) => {
    const call = await callerOf(url);
    const timed = async (run: Run): Promise<number> => {
      const started = performance.now();
      await call('select', run);
      return performance.now() - started;
    };

    const rows: string[][] = [];
    for (const [name, runAt] of Object.entries(changes)) {
      await timed(runAt(0));
      const times: number[] = [];
      for (let step = 1; step <= STEPS; step++) times.push(await timed(runAt(step)));
      rows.push([name, ...[0.5, 0.95].map((share) => `${Math.round(quantile(times, share))} ms`)]);
    }
    printTable(['Change', 'Median', '95th percentile'], rows);
  });
}
