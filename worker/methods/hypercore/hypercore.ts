import { listed, percent } from '../../../protocol/words.ts';
import { countAtMost, sortedBy, sumOf, valuesAt } from '../../compute/order.ts';
import { typedQuotas, valuesByClass } from '../class-budgets.ts';
import { defineMethod } from '../method.ts';
import {
  apportion,
  equalShares,
  quotasAround,
  raisedToFloors,
  sizesOf,
  takeLeading,
} from '../quotas.ts';
import { worded } from '../reasons.ts';
import { describeSpheres, shownStrata } from './evidence.ts';
import { ownDistances } from './own-distances.ts';
import { parameters } from './parameters.ts';
import { classDistances } from './spheres.ts';
import { cutAt, youdenRadius, type Separation } from './youden.ts';

const FEWEST_ROWS_TO_CUT = 10;
const LOWEST_J_TO_CUT = 0.1;
/** From this mean false positive rate on, the dropped rows say little about wrong labels. */
const OVERLAPPING_FPR = 0.1;
const SHOWN_OUTSIDERS = 500;

interface ClassModel extends Separation {
  /** The class's rows, nearest the centre first. */
  nearestFirst: Int32Array;
}

function quantiles(ascending: Float32Array): Float32Array {
  const count = Math.min(SHOWN_OUTSIDERS, ascending.length);
  const step = ascending.length / count;
  return new Float32Array(count).map((_, at) => ascending[Math.floor((at + 0.5) * step)]);
}

/** Too small, or too like the other classes, for its distances to say which labels are wrong. */
function cannotBeCut(each: Separation): boolean {
  if (each.inside.length < FEWEST_ROWS_TO_CUT) return true;
  return cutAt(each, youdenRadius(each, 1), 1).j < LOWEST_J_TO_CUT;
}

export const hypercore = defineMethod({
  id: 'hypercore',
  title: 'HyperCore',
  kind: 'subset',
  summary: 'When you distrust the labels: drops the rows that lie outside their own class.',
  citation: 'HyperCore: Coreset Selection under Noise via Hypersphere Models',
  adaptation:
    'The paper leaves the network open. Ours has one hidden layer, runs on the features rather than on raw inputs, and trains for 100 to 500 steps. A class with fewer than two rows per feature would be memorised, so each half of it is measured by a network trained on the other. False positives are counted on 5,000 sampled rows. No class is cut below half of its proportional share unless you set a radius or the cost.',
  anyTask:
    'The paper is about classes. A range of a number has a sphere that is set against the distant ranges only, since neighbouring ones overlap. It cannot find wrong values that fill a range of their own, as slipped decimal points do. A label or a class of boxes has a sphere of all the rows that have it. A row with several is as far out as in the worst of its spheres that separate well, so a spurious label can be found, and a missing one cannot.',
  caution:
    'With a budget it keeps only the most typical rows, and on clean labels that loses to random.',
  needs: ['features', 'labels'],
  contrastsStrata: true,
  choosesSize: true,
  parameters,

  async fit(context, settings) {
    const [{ pool }, measured] = [context, await classDistances(context, settings)];
    const distance = ownDistances(pool.target, measured);
    const classes = pool.target.members.map((rows, label): ClassModel => {
      const nearestFirst = sortedBy(rows, distance);
      const inside = valuesAt(distance, nearestFirst);
      return { nearestFirst, inside, outside: measured[label].outsiders };
    });

    const help = worded(
      pool,
      "From the centre of the row's own class. Far rows are atypical or mislabelled.",
    );
    return {
      model: { classes, distance },
      scores: [{ name: 'Distance', help, values: distance }],
      backdrop: {
        type: 'spheres',
        outsiders: classes.map(({ outside }) => quantiles(outside)),
        strata: shownStrata(context),
      },
    };
  },

  select({ pool }, { classes, distance }, budget, { costWeight, radius, balance, quota }) {
    const pinned = valuesByClass(pool, radius, 'A radius');
    const best = classes.map((each) => youdenRadius(each, costWeight));
    const within = (label: number, limit: number): number =>
      countAtMost(classes[label].inside, limit);
    const pinnedCounts = pinned.map((limit, label) =>
      limit === undefined ? limit : within(label, limit),
    );
    const sizes = sizesOf(pool.target.members);
    const warnings: string[] = [];

    let quotas: number[];
    if (budget === null) {
      const whole = classes.map((each, label) => pinned[label] === undefined && cannotBeCut(each));
      quotas = sizes.map(
        (size, label) => pinnedCounts[label] ?? (whole[label] ? size : within(label, best[label])),
      );
      if (radius.length === 0 && costWeight === 1) quotas = raisedToFloors(quotas, sizes);
      const names = pool.target.classNames.filter((_, label) => whole[label] && sizes[label] > 0);
      if (names.length > 0) {
        warnings.push(
          `Kept whole, being too small or too like other ${worded(pool, 'classes')} to cut: ${listed(names)}.`,
        );
      }
    } else {
      const typed = typedQuotas(pool, sizes, budget, quota);
      const fixed = pinnedCounts.map((count, label) => count ?? typed[label]);
      quotas = quotasAround(budget, sizes, fixed, balance === 'balanced' ? equalShares : apportion);
      if (pinnedCounts.some((count, label) => count !== undefined && count !== quotas[label])) {
        warnings.push('The radii that you set do not fit the budget, so the budget decided.');
      }
    }

    const spheres = classes.map((each, label) => {
      const asPinned = quotas[label] === pinnedCounts[label] ? pinned[label] : undefined;
      const limit = asPinned ?? each.inside[quotas[label] - 1] ?? 0;
      return { radius: limit, bestRadius: best[label], ...cutAt(each, limit, costWeight) };
    });
    const cut = spheres.filter((_, label) => quotas[label] < sizes[label]);
    const overlap = sumOf(cut.map(({ falsePositiveRate }) => falsePositiveRate)) / cut.length;
    if (budget === null && overlap >= OVERLAPPING_FPR) {
      warnings.push(
        worded(
          pool,
          `A class's sphere also holds ${percent(overlap, 0)} of the other classes' rows on average, so many dropped rows may be hard rather than mislabelled. The audit and Auto tell the two apart.`,
        ),
      );
    }
    const rankings = classes.map(({ nearestFirst }) => nearestFirst);
    return {
      rows: takeLeading(rankings, quotas),
      preference: () => ({ rankings }),
      describe: (kept) => ({
        ...describeSpheres(pool, distance, spheres, costWeight, kept),
        warnings,
      }),
    };
  },
});
