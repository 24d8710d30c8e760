/** Adding one label to many rows, or taking it from them, leaves their other labels as they are. */
import { spellSet, type LabelSets } from '../../protocol/dataset/tasks.ts';
import type { Relabel } from './editor-props.ts';

/** The rows, by their position in `sets`. */
export type RowsBySet = Map<number, number[]>;

export function rowsBySet({ ofRow }: LabelSets, rows: number[]): RowsBySet {
  const groups: RowsBySet = new Map();
  for (const row of rows) {
    if (!groups.has(ofRow[row])) groups.set(ofRow[row], []);
    groups.get(ofRow[row])?.push(row);
  }
  return groups;
}

/** How many of the rows have each label. */
export function countTags({ names, sets }: LabelSets, groups: RowsBySet): Int32Array {
  const counts = new Int32Array(names.length);
  for (const [set, rows] of groups) for (const tag of sets[set] ?? []) counts[tag] += rows.length;
  return counts;
}

/** Only rows that change are in it, so removing a label gives none to a row that had no label. */
export function withTag(
  { names, sets }: LabelSets,
  groups: RowsBySet,
  name: string,
  isWanted: boolean,
): Relabel {
  return [...groups].flatMap(([set, rows]) => {
    const own = (sets[set] ?? []).map((tag) => names[tag]);
    if (own.includes(name) === isWanted) return [];
    const label = spellSet(isWanted ? [...own, name] : own.filter((each) => each !== name));
    return { rows, label, origin: 'curator' as const };
  });
}
