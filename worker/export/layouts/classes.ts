import type { AnnotatedPicture } from '../../dataset/layouts/annotated.ts';
import type { Cut } from './cut.ts';

/**
 * How the classes have changed, judged by the boxes of the whole dataset. A class that has lost all
 * its boxes, most of them to one new class, has been renamed.
 */
export function changedClasses(
  pictures: AnnotatedPicture[],
  now: (string | null)[][],
  known: string[],
): Pick<Cut, 'renamed' | 'added'> {
  const moves = new Map<string, Map<string, number>>();
  const [used, old] = [new Set<string>(), new Set(known)];
  pictures.forEach(({ classes }, row) =>
    classes?.forEach((from, box) => {
      const to = now[row][box];
      if (to !== null) used.add(to);
      if (to === null || to === from) return;
      const counts = moves.get(from) ?? new Map<string, number>();
      moves.set(from, counts.set(to, (counts.get(to) ?? 0) + 1));
    }),
  );
  const [fresh, renamed] = [
    new Set([...used].filter((name) => !old.has(name))),
    new Map<string, string>(),
  ];
  for (const from of known.filter((name) => !used.has(name))) {
    const [[to] = ['']] = [...(moves.get(from) ?? [])].sort((a, b) => b[1] - a[1]);
    if (fresh.delete(to)) renamed.set(from, to);
  }
  return { renamed, added: [...fresh].sort() };
}
