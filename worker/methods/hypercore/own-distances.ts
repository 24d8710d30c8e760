/** Each row's one distance, although a row with several labels lies in several spheres. */
import type { Target } from '../../features/target.ts';
import type { ClassDistances } from './spheres.ts';
import { cutAt, youdenRadius } from './youden.ts';

/** A sphere that separates its rows less well than this would cast doubt on too many right labels. */
const LOWEST_J_TO_OBJECT = 0.5;

/**
 * A row's distance in its own stratum's sphere or, if that is farther, in another of its spheres,
 * where it is measured in that sphere's best radii.
 */
export function ownDistances({ labels }: Target, measured: ClassDistances[]): Float32Array {
  const distance = new Float32Array(labels.length);
  const isShared = measured.some(({ rows }, label) => rows.some((row) => labels[row] !== label));
  measured.forEach(({ rows, members }, label) =>
    rows.forEach((row, at) => labels[row] === label && (distance[row] = members[at])),
  );
  if (!isShared) return distance;

  const cuts = measured.map(({ members, outsiders }) => {
    const separation = { inside: members.toSorted(), outside: outsiders };
    const radius = youdenRadius(separation, 1);
    return { radius, j: cutAt(separation, radius, 1).j };
  });
  measured.forEach(({ rows, members }, label) => {
    const { radius, j } = cuts[label];
    if (j < LOWEST_J_TO_OBJECT || radius === 0) return;
    rows.forEach((row, at) => {
      distance[row] = Math.max(distance[row], (members[at] * cuts[labels[row]].radius) / radius);
    });
  });
  return distance;
}
