import type { Predictability } from '../../../protocol/audit/label-audit.ts';
import type { Diagnostic } from '../../../protocol/methods/diagnostics.ts';
import { counted, formatCount, percent } from '../../../protocol/words.ts';
import type { Pool } from '../../features/pool.ts';
import type { Verdicts } from '../../signals/verdicts.ts';
import { gainNear, type Gains } from './gains.ts';
import type { Strategy } from './strategies.ts';

const SHOWN_MIX_UPS = 8;
const SHOWN_CLASSES = 10;

const wording: Record<Strategy, string> = {
  mix: 'a mix of typical rows and rows that correct a small model',
  instructive: "the rows that best correct a small model's mistakes",
  typical: 'typical rows that cover each class',
  random: 'a random draw from each class, since nothing else did as well in its trials',
};

function points(share: number): number {
  return Math.round(1000 * share) / 10;
}

/** `byBudget`: nothing but the budget brought any of them in. */
export function explainDoubts(doubted: number, kept: number, byBudget: boolean): string {
  if (doubted === 0) return 'No label looks wrong.';
  const found = `${counted(doubted, 'label looks', 'labels look')} wrong`;
  if (kept > 0)
    return `${found}, and this ${byBudget ? 'budget' : 'selection'} takes in ${formatCount(kept)} of them.`;
  return `${found} and ${doubted === 1 ? 'is' : 'are'} left out.`;
}

export function explainChoice(strategy: Strategy): string {
  return `Auto kept ${wording[strategy]}.`;
}

export function explainPassedOver(lead: number): string {
  return `Harder rows scored ${points(lead).toFixed(1)} points more on these features, but can harm a model that trains from scratch. If yours trains on the features, set the strategy to instructive.`;
}

/** A gain or a loss is stated only beyond two standard errors, which is the margin that is shown. */
export function explainGain(gains: Gains, budget: number, isOwnModel = false): string {
  const near = gainNear(gains, budget);
  if (!near) return 'Use Compare to see what that gains over random rows at this size.';
  const [gain, margin] = [near.gain, 2 * near.error];
  const [size, spread] = [Math.abs(gain), margin].map((share) => points(share).toFixed(1));
  const heldOut = counted(gains.heldOut, 'held-out row');
  const caveat =
    isOwnModel && gain > 0 ? ' Your model saw those rows, which may flatter the gain.' : '';
  return Math.abs(gain) > margin
    ? `Near this size, that ${gain > 0 ? 'beat' : 'lost to'} random rows by ${size} ± ${spread} points of ${gains.measure} on ${heldOut}.${caveat}`
    : `Near this size, ${heldOut} cannot tell that from random rows, to within ${spread} points.`;
}

export function explainOverruled(added: number, removed: number): string {
  return `Pins, limits or the token budget left out ${formatCount(removed)} of its rows and brought in ${formatCount(added)}, so the gain that it measured does not apply to this selection.`;
}

function afterPins(kept: number): string {
  return ` With your pins and limits, that makes ${counted(kept, 'row')}.`;
}

export function explainSize(share: number, budget: number, kept: number): string {
  if (kept !== budget) {
    const proposal =
      share < 1
        ? `${percent(share, 0)} of the trusted rows, which on held-out rows trained about as well as all of them`
        : 'all the trusted rows, since no smaller size was clearly as accurate on held-out rows';
    return `Auto proposes ${proposal}.${afterPins(kept)}`;
  }
  return share < 1
    ? `Auto proposes ${counted(budget, 'row')}, which on held-out rows trained about as well as all the trusted rows.`
    : `Auto proposes all ${counted(budget, 'trusted row')}, since no smaller size was clearly as accurate on held-out rows.`;
}

export function explainCovering(
  hasLabels: boolean,
  proposed: number | undefined,
  size: number,
  kept: number,
): string {
  const method = hasLabels
    ? 'The labels could not be checked: the rows are too few, or do not predict them. Auto kept typical rows that cover each class.'
    : 'With no classes to learn, Auto kept typical rows that cover the data.';
  if (proposed === undefined) return method;
  const amount =
    proposed === size
      ? 'keeping all of so few rows'
      : `a cautious ${kept === proposed ? counted(proposed, 'row') : `${percent(proposed / size, 0)} of the rows`}`;
  return `${method} It has no accuracy to size the subset by, so it proposes ${amount}.${kept === proposed ? '' : afterPins(kept)}`;
}

/** No chart where fewer than two sizes were measured. */
export function gainCurves({ sizes, heldOut, measure }: Gains, budget: number): Diagnostic[] {
  if (sizes.length < 2) return [];
  const name = measure === 'AUC' ? measure : 'Accuracy';
  const x = sizes.map((size) => size.budget);
  return [
    {
      type: 'curve',
      title: `${name} on ${counted(heldOut, 'held-out row')}`,
      xLabel: 'Rows kept',
      yLabel: `${name} (%)`,
      marks: [{ x: budget, label: 'Budget' }],
      series: [
        { name: 'Auto', x, y: sizes.map(({ auto }) => points(auto)) },
        { name: 'Random', x, y: sizes.map(({ random }) => points(random)) },
      ],
    },
  ];
}

/** The classes that are hard or mislabelled; no table where there are none. */
export function troubledClasses(
  { target: { classNames } }: Pool,
  { classes }: Predictability,
): Diagnostic[] {
  const rows = classes
    .flatMap(({ label, recall, cause }) =>
      cause ? [[classNames[label], percent(recall, 0), cause]] : [],
    )
    .slice(0, SHOWN_CLASSES);
  const columns = ['Class', 'Recall', 'Cause'];
  return rows.length > 0
    ? [{ type: 'table', title: 'Least predictable classes', columns, rows }]
    : [];
}

/** No table where no label looks wrong. */
export function commonMixUps(
  { target: { labels, classNames } }: Pool,
  { wrong, rival }: Verdicts,
): Diagnostic[] {
  const counts = new Map<number, number>();
  labels.forEach((label, row) => {
    if (wrong[row] <= 0.5) return;
    const pair = label * classNames.length + rival[row];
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
