/** The step for detection, where it drops or corrects a box and leaves its picture. */
import type { BoxFault, LabelIssue } from '../../../protocol/audit/label-audit.ts';
import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import { DROPPED_BOX, spellLabel, type LabelSets } from '../../../protocol/dataset/tasks.ts';
import { counted, formatCount, percent } from '../../../protocol/words.ts';
import { countAtMost, sumOf } from '../../compute/order.ts';
import type { Pool } from '../../features/pool.ts';
import type { Strata } from '../../features/strata/strata.ts';
import { suggestedBoxes } from '../../signals/values/boxes/suggested.ts';
import { describeBoxes } from '../../signals/values/describe-fault.ts';
import type { Correction, Outcome } from '../step.ts';

function explain(drops: boolean, chances: number[], pictures: number, unsure: number): string {
  const mistakes = Math.round(chances.length - sumOf(chances));
  const done = `${counted(chances.length, 'box is', 'boxes are')} ${drops ? 'dropped' : 'corrected'} in ${counted(pictures, 'picture')}`;
  return [
    chances.length === 0
      ? "No box's class looks wrong with this confidence."
      : drops
        ? `${done}, which stay. A detector takes an object without a box for background, so correcting is often better.`
        : `${done}.`,
    mistakes > 0 &&
      `By the model's own chances, about ${formatCount(mistakes)} of these boxes ${drops ? 'had the right' : 'get a wrong'} class. A higher confidence makes that fewer.`,
    unsure > 0 &&
      `${counted(unsure, 'other box looks', 'other boxes look')} wrong, but with less confidence.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** `chances` are those of every doubted box, which the confidence was held against. */
export function boxOutcome(
  { sourceRows, target }: Pool,
  issues: LabelIssue[],
  { action, confidence }: { action: string; confidence: number },
): Outcome & { chances: number[] } {
  const [given, drops] = [target.values as LabelSets, action === 'drop'];
  const chanceOf = (fault: BoxFault): number => (drops ? fault.score : fault.probability);
  const placeOf = (row: number): number => countAtMost(sourceRows, row) - 1;
  const sure = new Map<number, BoxFault[]>();
  for (const { row, boxes = [] } of issues) {
    const own = boxes.filter((fault) => chanceOf(fault) >= confidence);
    if (own.length > 0) sure.set(placeOf(row), own);
  }
  const changeOf = (fault: BoxFault): BoxFault =>
    drops ? { ...fault, suggested: DROPPED_BOX } : fault;
  const changes = new Map(Array.from(sure, ([at, own]) => [at, own.map(changeOf)]));
  const after = suggestedBoxes(given, changes);
  const strata = (target.strata as Strata).of(after);
  const correctionAt = (at: number): Correction => ({
    suggested: strata[at] < given.names.length ? strata[at] : UNLABELLED,
    label: spellLabel(after, at) as string,
  });
  const chances = issues.flatMap(({ boxes = [] }) => boxes.map(chanceOf));
  const taken = chances.filter((chance) => chance >= confidence);
  return {
    drop: [],
    correct: new Map(Array.from(sure.keys(), (at) => [sourceRows[at], correctionAt(at)])),
    reasonOf(row) {
      const own = sure.get(placeOf(row)) as BoxFault[];
      const least = `${own.length > 1 ? 'at least ' : ''}${percent(Math.min(...own.map(chanceOf)), 0)}`;
      const done = `${counted(own.length, 'box', 'boxes')} ${drops ? 'dropped' : 'corrected'}`;
      return { text: `${done}: ${describeBoxes(given, placeOf(row), own)} (${least} chance)` };
    },
    explanation: explain(drops, taken, sure.size, chances.length - taken.length),
    chances,
  };
}
