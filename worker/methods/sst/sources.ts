import { counted, formatCount } from '../../../protocol/words.ts';
import { groupRows, positions } from '../../compute/order.ts';
import { seedFor } from '../../compute/random.ts';
import { filledClasses } from '../../features/pool.ts';
import { kMeans } from '../../signals/k-means.ts';
import type { Context } from '../../signals/signal.ts';
import { workingFeatures } from '../../signals/working-features.ts';
import { worded } from '../reasons.ts';
import type { Source } from './windows.ts';

/** A column with more values than this names pages or files, not sources. */
const MOST_SOURCES = 1000;
const MOST_CLUSTERS = 10;
const UNNAMED = 'unnamed';

export interface Mix {
  sources: Source[];
  /** What stands for the sources, as a sentence. */
  basis: string;
  warnings: string[];
}

export function oneSource(size: number, basis = 'All rows are ranked together.'): Mix {
  return { sources: [{ name: 'all', rows: positions(size) }], basis, warnings: [] };
}

function byName(size: number, nameOf: (row: number) => string | null | undefined): Source[] {
  const numbers = new Map<string, number>();
  const ofRow = positions(size).map((row) => {
    const name = nameOf(row) || UNNAMED;
    if (!numbers.has(name)) numbers.set(name, numbers.size);
    return numbers.get(name) ?? 0;
  });
  const members = groupRows(positions(size), ofRow, numbers.size);
  return Array.from(numbers, ([name, at]) => ({ name, rows: members[at] }));
}

/** Stand-ins for sources, where nothing else sets the rows apart. */
export async function clusterMix(context: Context): Promise<Mix> {
  const { size } = context.pool;
  const count = Math.min(MOST_CLUSTERS, Math.ceil(Math.sqrt(size) / 2));
  const seed = seedFor(context.seed, 'sst');
  const { ofRow } = await kMeans(context, await workingFeatures(context), count, { seed });
  const sources = byName(size, (row) => `cluster ${ofRow[row] + 1}`);
  const clusters = counted(sources.length, 'k-means cluster');
  return { sources, basis: `With no source column or classes, it uses ${clusters}.`, warnings: [] };
}

/** The sources that the signals or the corpus name, or else the classes, or else `otherwise`. */
export async function mixOf(
  { pool, corpus }: Context,
  otherwise: () => Mix | Promise<Mix>,
  imported?: (string | null)[],
): Promise<Mix> {
  const warnings: string[] = [];
  if (imported ?? corpus?.sourceOf) {
    const sources = byName(pool.size, (row) => {
      const sourceRow = pool.sourceRows[row];
      return imported?.[sourceRow] ?? corpus?.sourceOf?.(sourceRow);
    });
    const basis = `The ${imported ? 'signals name' : 'dataset names'} ${counted(sources.length, 'source')}.`;
    if (sources.length <= MOST_SOURCES) return { sources, basis, warnings };
    warnings.push(`${basis} That is over ${formatCount(MOST_SOURCES)}, so they are not used.`);
  }
  if (filledClasses(pool) < 2) return { ...(await otherwise()), warnings };
  const sources = byName(pool.size, (row) => pool.target.classNames[pool.target.labels[row]]);
  return { sources, basis: worded(pool, 'The classes stand in for sources.'), warnings };
}
