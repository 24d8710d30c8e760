import type { TaskPredictability } from '../../../protocol/audit/label-audit.ts';
import type { LabelledTask } from '../../../protocol/dataset/tasks.ts';
import type { Diagnostic } from '../../../protocol/methods/diagnostics.ts';
import { counted, formatCount, percent } from '../../../protocol/words.ts';
import { countNames } from '../../dataset/label-values.ts';
import { isLabelled, type Pool } from '../../features/pool.ts';
import type { Target } from '../../features/target.ts';
import type { Verdicts } from '../../signals/verdicts.ts';
import { worded } from '../reasons.ts';
import type { Strategy } from './strategies.ts';

const SHOWN_MIX_UPS = 8;
const SHOWN_CLASSES = 10;

const wording: Record<Strategy, string> = {
  mix: 'a mix of typical rows and rows that correct a small model',
  instructive: "the rows that best correct a small model's mistakes",
  typical: 'typical rows that cover each class',
  random: 'a random draw from each class, since nothing else did as well in its trials',
};

const ofOneLabel = ['label looks', 'labels look', 'wrong'];
const doubtWords: Record<LabelledTask, string[]> = {
  classification: ofOneLabel,
  regression: ofOneLabel,
  'multi-label': ['row has', 'rows have', 'labels that look wrong'],
  detection: ['picture has', 'pictures have', 'many boxes whose class looks wrong'],
};

/** `byBudget`: nothing but the budget brought any of them in. */
export function explainDoubts(
  { values }: Target,
  doubted: number,
  kept: number,
  byBudget: boolean,
): string {
  const [one, many, fault] = doubtWords[values?.task ?? 'classification'];
  if (doubted === 0) return `No ${one} ${fault}.`;
  const found = `${counted(doubted, one, many)} ${fault}`;
  if (kept > 0)
    return `${found}, and this ${byBudget ? 'budget' : 'selection'} takes in ${formatCount(kept)} of them.`;
  return `${found} and ${doubted === 1 ? 'is' : 'are'} left out.`;
}

export function explainChoice(pool: Pool, strategy: Strategy): string {
  return `Auto kept ${worded(pool, wording[strategy])}.`;
}

export function explainOverruled(added: number, removed: number): string {
  return `Pins, limits or the budget in tokens or boxes left out ${formatCount(removed)} of its rows and brought in ${formatCount(added)}, so the gain that it measured does not apply to this selection.`;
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

function hasOneBoxClass({ values }: Target): boolean {
  return values?.task === 'detection' && countNames(values).filter(Boolean).length === 1;
}

export function explainCovering(pool: Pool, proposed: number | undefined, kept: number): string {
  const { size, target } = pool;
  const unchecked = hasOneBoxClass(target)
    ? 'All boxes have one class, so none can be called wrong. Auto kept typical pictures.'
    : worded(
        pool,
        'The labels could not be checked: the rows are too few, or do not predict them. Auto kept typical rows that cover each class.',
      );
  const method = isLabelled(pool)
    ? unchecked
    : `With no ${target.values ? 'labels to tell apart' : 'classes to learn'}, Auto kept typical rows that cover the data.`;
  if (proposed === undefined) return method;
  const amount =
    proposed === size
      ? 'keeping all of so few rows'
      : `a cautious ${kept === proposed ? counted(proposed, 'row') : `${percent(proposed / size, 0)} of the rows`}`;
  return `${method} It has no ${target.values ? 'trials' : 'accuracy'} to size the subset by, so it proposes ${amount}.${kept === proposed ? '' : afterPins(kept)}`;
}

/** The classes, of rows or of boxes, that are hard or mislabelled; no table where there are none. */
export function troubledClasses(
  { target: { classNames } }: Pool,
  predictability: TaskPredictability,
): Diagnostic[] {
  const rows = (predictability.task ? [] : predictability.classes)
    .flatMap(({ label, recall, cause }) =>
      cause ? [[classNames[label], percent(recall, 0), cause]] : [],
    )
    .slice(0, SHOWN_CLASSES);
  const columns = ['Class', 'Recall', 'Cause'];
  return rows.length > 0
    ? [{ type: 'table', title: 'Least predictable classes', columns, rows }]
    : [];
}

/** No table where no label looks wrong, or where the classes are only strata. */
export function commonMixUps(
  { target: { labels, classNames, strata } }: Pool,
  { wrong, rival }: Verdicts,
): Diagnostic[] {
  if (strata) return [];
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
