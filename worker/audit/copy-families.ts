import { groupLinks } from './copy-groups.ts';
import type { CopyPairs } from './copy-pairs.ts';
import { NEARLY_EXACT } from './similarity.ts';

export interface Copy {
  row: number;
  point: number;
  /** The same for exact copies. */
  content: number;
  /** To the likest other row, were that no exact copy. */
  similarity: number;
}

/** Rows of any split that are copies of one another at this threshold, ascending; two or more. */
export function copyFamilies({ members, links, exact }: CopyPairs, threshold: number): Copy[][] {
  const { leaders, likeness } = groupLinks(
    links.filter(([, , similarity]) => similarity >= threshold),
    members.length,
  );
  const families = new Map<number, Copy[]>();
  members.forEach((rows, point) => {
    if (rows.length === 1 && likeness[point] === 0) return;
    for (const row of rows) {
      const content = exact[row];
      const name = threshold > NEARLY_EXACT ? content : leaders[point];
      const copy = { row, point, content, similarity: likeness[point] || NEARLY_EXACT };
      if (!families.get(name)?.push(copy)) families.set(name, [copy]);
    }
  });
  return [...families.values()]
    .filter((family) => family.length > 1)
    .map((family) => family.sort((a, b) => a.row - b.row));
}
