/** Runs each entrant with each seed, and lays such results side by side. */
import { joinRows } from '../../../worker/compute/order.ts';
import { Random } from '../../../worker/compute/random.ts';
import type { Pool } from '../../../worker/features/pool.ts';
import type { Runs, Table } from '../paper.ts';

export async function bySeed(count: number, run: (seed: number) => Promise<number>): Promise<Runs> {
  const runs: Runs = [];
  for (let seed = 0; seed < count; seed++) runs.push(await run(seed));
  return runs;
}

export async function eachBySeed<Name extends string, Entrant>(
  entrants: Record<Name, Entrant>,
  count: number,
  run: (entrant: Entrant, seed: number) => Promise<number>,
): Promise<Record<Name, Runs>> {
  const results = {} as Record<Name, Runs>;
  for (const name in entrants)
    results[name] = await bySeed(count, (seed) => run(entrants[name], seed));
  return results;
}

/** A column for each setting, and a row for each entrant of the first. */
export function sideBySide(measure: string, columns: Record<string, Record<string, Runs>>): Table {
  const all = Object.values(columns);
  return {
    measure,
    columns: Object.keys(columns),
    rows: Object.keys(all[0]).map((name) => [name, ...all.map((own) => own[name] ?? '')]),
  };
}

/** Random rows, equally many of each class. */
export function stratified({ target: { members } }: Pool, count: number, seed: number): Int32Array {
  const random = new Random(seed);
  return joinRows(members.map((rows) => random.sample(rows, count / members.length))).sort();
}
