import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import type { Sphere, SphereStrata } from '../../../protocol/methods/results.ts';
import { counted, rounded } from '../../../protocol/words.ts';
import type { Pool } from '../../features/pool.ts';
import type { Context } from '../../signals/signal.ts';
import type { Account } from '../method.ts';

/** Undefined where the strata are the classes that the window already has. */
export function shownStrata({ pool, dataset }: Context): SphereStrata | undefined {
  const { labels, classNames, values } = pool.target;
  if (!values || values.task === 'regression') return undefined;
  const ofRow = new Int32Array(dataset.sources.rowCount).fill(UNLABELLED);
  pool.sourceRows.forEach((row, at) => (ofRow[row] = labels[at]));
  return { names: classNames, ofRow };
}

/** `distance` is each row's from the centre of its own class's sphere. */
export function describeSpheres(
  { target: { labels, classNames, strata } }: Pool,
  distance: Float32Array,
  cuts: Omit<Sphere, 'kept'>[],
  costWeight: number,
  kept: Int32Array,
): Account {
  const spheres = cuts.map((cut) => ({ ...cut, kept: 0 }));
  const isOutside = (row: number): boolean => distance[row] > spheres[labels[row]].radius;
  let outsiders = 0;
  for (let at = 0; at < kept.length; at++) {
    spheres[labels[kept[at]]].kept++;
    if (isOutside(kept[at])) outsiders++;
  }
  return {
    view: { type: 'spheres', costWeight, spheres },
    ...(outsiders > 0 && {
      explanation: `${counted(outsiders, 'kept row lies outside its sphere', 'kept rows lie outside their spheres')}.`,
    }),
    reasonOf(row) {
      const [label, { radius }] = [labels[row], spheres[labels[row]]];
      const sphere = strata ? `sphere of ${strata.describe(label)}` : `${classNames[label]} sphere`;
      return isOutside(row)
        ? `outside the ${sphere} (distance ${rounded(distance[row], 4)}, radius ${rounded(radius, 4)})`
        : `on the edge of the ${sphere}, and beyond the budget`;
    },
  };
}
