import type { Diagnostic } from '../../../protocol/diagnostics.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import type { Pool } from '../../features/pool.ts';
import type { LabelNoise } from '../../signals/label-noise.ts';
import { strategies, type Strategy } from './strategies.ts';
import { outcomeNear, type Trials } from './trials.ts';

const SHOWN_MIX_UPS = 8;

const wording: Record<Strategy, { name: string; kept: string }> = {
  mix: { name: 'Mix', kept: 'a mix of typical rows and rows that correct a small model' },
  instructive: { name: 'Instructive', kept: "the rows that best correct a small model's mistakes" },
  typical: { name: 'Typical', kept: 'typical rows that cover each class' },
  random: { name: 'Random', kept: 'a random draw from each class' },
};

function percent(share: number): number {
  return Math.round(1000 * share) / 10;
}

export function explainDoubts(doubted: number, kept: number): string {
  if (doubted === 0) return 'No label looks wrong.';
  const found = `${counted(doubted, 'label looks', 'labels look')} wrong`;
  if (kept > 0) return `${found}, and this budget takes in ${formatCount(kept)} of them.`;
  return `${found} and ${doubted === 1 ? 'is' : 'are'} left out.`;
}

export function explainChoice(trials: Trials, strategy: Strategy, budget: number): string {
  const kept = `Auto kept ${wording[strategy].kept}`;
  const near = (each: Strategy): number => outcomeNear(trials, each, budget).accuracy;
  if (strategy === 'random') return `${kept}, since nothing else did as well on held-out rows.`;
  const lead = near(strategy) - near('random');
  return lead > outcomeNear(trials, 'random', budget).error
    ? `${kept}: near this size, that beat random rows by ${percent(lead).toFixed(1)} points of accuracy on held-out rows.`
    : `${kept}, though near this size the held-out rows cannot tell that from random rows.`;
}

export function explainSize(share: number, budget: number): string {
  return share < 1
    ? `Auto proposes ${counted(budget, 'row')}, which on held-out rows trained about as well as all the trusted rows.`
    : `Auto proposes all ${counted(budget, 'trusted row')}, since no smaller size was clearly as accurate on held-out rows.`;
}

export function explainCovering(
  hasLabels: boolean,
  proposed: number | undefined,
  size: number,
): string {
  const method = hasLabels
    ? 'The labels could not be checked: the rows are too few, or do not predict them. Auto kept typical rows that cover each class.'
    : 'With no classes to learn, Auto kept typical rows that cover the data.';
  if (proposed === undefined) return method;
  const amount =
    proposed === size ? 'keeping all of so few rows' : `a cautious ${counted(proposed, 'row')}`;
  return `${method} It has no accuracy to size the subset by, so it proposes ${amount}.`;
}

export function trialCurves(
  { anchors, heldOut }: Trials,
  chosen: Strategy,
  budget: number,
): Diagnostic {
  return {
    type: 'curve',
    title: `Accuracy on ${counted(heldOut, 'held-out row')}`,
    xLabel: 'Rows kept',
    yLabel: 'Accuracy (%)',
    marks: [{ x: budget, label: 'Budget' }],
    series: [chosen, ...strategies.filter((each) => each !== chosen)].map((strategy) => ({
      name: wording[strategy].name,
      x: anchors.map((anchor) => anchor.budget),
      y: anchors.map(({ outcomes }) => percent(outcomes[strategy].accuracy)),
    })),
  };
}

/** No table where no label looks wrong. */
export function commonMixUps(
  { labels, classNames }: Pool,
  { wrong, suggested }: LabelNoise,
): Diagnostic[] {
  const counts = new Map<number, number>();
  labels.forEach((label, row) => {
    if (wrong[row] <= 0.5 || suggested[row] === label) return;
    const pair = label * classNames.length + suggested[row];
    counts.set(pair, (counts.get(pair) ?? 0) + 1);
  });
  const rows = [...counts]
    .sort(([, a], [, b]) => b - a)
    .slice(0, SHOWN_MIX_UPS)
    .map(([pair, count]) => [
      classNames[Math.floor(pair / classNames.length)],
      classNames[pair % classNames.length],
      count,
    ]);
  const columns = ['Labelled', 'Looks like', 'Rows'];
  return rows.length > 0 ? [{ type: 'table', title: 'Commonest mix-ups', columns, rows }] : [];
}
