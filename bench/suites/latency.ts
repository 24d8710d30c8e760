import type { DatasetHandle, Reply } from '../../protocol/calls.ts';
import { unpackStream } from '../../protocol/codec.ts';
import type { Run } from '../../protocol/results.ts';
import { fashion } from '../data.ts';
import { printTable, quantile } from '../report.ts';
import { whileServed } from '../served.ts';

const STEPS = 60;
const sweep = (step: number): number => 1 + 1.6 * step;

const changes: Record<string, (step: number) => Run> = {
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
  return whileServed(fashion().words(10), async ({ origin, hash }) => {
    const headers = { authorization: `Bearer ${new URLSearchParams(hash.slice(1)).get('token')}` };
    const { id }: DatasetHandle = await (
      await fetch(`${origin}/api/datasets/current`, { headers })
    ).json();
    const timed = async (run: Run): Promise<number> => {
      const started = performance.now();
      const request = { method: 'POST', headers, body: JSON.stringify(run) };
      const { body } = await fetch(`${origin}/api/datasets/${id}/select`, request);
      for await (const reply of unpackStream<Reply>(body as ReadableStream<Uint8Array>)) {
        if (reply.type === 'error') throw new Error(reply.error.message);
      }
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
