import type { Work } from '../../compute/compute.ts';
import type { Memo } from '../../compute/memo.ts';
import type { Ranked } from './ranked.ts';
import { bestOf, curveOf, judgesOf, leaders, trainAt } from './sweep.ts';
import type { Curve, Sweep, SweepSettings } from './sweep.ts';
import { lastStart, sweepStarts } from './windows.ts';

const ANCHOR_SHARES = [0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.2, 0.4, 0.6, 0.8, 1];

/** Budgets whose curves are worked out in advance, ascending. The last is the whole pool. */
export function anchorBudgets({ examples }: Ranked): number[] {
  return ANCHOR_SHARES.map((share) => Math.ceil(share * examples.features.rows));
}

export function knownCurve(
  work: Work,
  ranked: Ranked,
  settings: SweepSettings,
  curves: Memo<Curve>,
): Promise<Curve> {
  const { budget, step, penalty, noisy, extractor } = settings;
  return curves.get([budget, step, penalty, noisy, extractor].join(), work.job, () =>
    curveOf(work, ranked, settings),
  );
}

/** Straight between the curve's points, and level beyond the last. */
function readOff({ curve }: Curve, start: number): number {
  const next = curve.findIndex((point) => point.start >= start);
  if (next <= 0) return curve[next === 0 ? 0 : curve.length - 1].quality;
  const [left, right] = [curve[next - 1], curve[next]];
  const along = (start - left.start) / (right.start - left.start);
  return left.quality + along * (right.quality - left.quality);
}

/**
 * A sweep whose time does not grow with the pool. The curve is blended from those of the anchors
 * on either side of the budget, and only its best few windows are trained, and judged on the sample.
 */
export async function estimatedSweep(
  work: Work,
  ranked: Ranked,
  settings: SweepSettings,
  curves: Memo<Curve>,
): Promise<Sweep> {
  const { budget, step } = settings;
  const anchors = anchorBudgets(ranked);
  const lower = anchors.findLast((anchor) => anchor <= budget) ?? budget;
  const upper = lower === budget ? budget : Math.min(...anchors.filter((each) => each > budget));
  const below = await knownCurve(work, ranked, { ...settings, budget: lower }, curves);
  const above = await knownCurve(work, ranked, { ...settings, budget: upper }, curves);
  const along = lower === upper ? 0 : Math.log(budget / lower) / Math.log(upper / lower);
  const blend = (measure: (curve: Curve) => number): number =>
    measure(below) + along * (measure(above) - measure(below));

  const starts = sweepStarts(step, lastStart(budget, ranked.examples.features.rows));
  const curve = starts.map((start) => ({ start, quality: blend((each) => readOff(each, start)) }));
  const finalists = leaders(curve).map((at) => starts[at]);
  const models = await trainAt(work, ranked, settings, finalists);
  const { sample } = judgesOf(ranked, settings);
  return {
    curve,
    bestStart: finalists[await bestOf(work, ranked, settings, models, sample)],
    randomQuality: blend(({ randomQuality }) => randomQuality),
    noise: blend(({ noise }) => noise),
    judgedRows: sample.length,
  };
}
