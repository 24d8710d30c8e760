/** What Auto says and draws of the scores that it measured. */
import type { Task } from '../../../protocol/dataset/tasks.ts';
import type { Diagnostic } from '../../../protocol/methods/diagnostics.ts';
import { measureFor } from '../../../protocol/methods/task-words.ts';
import { counted } from '../../../protocol/words.ts';
import type { Pool } from '../../features/pool.ts';
import { taskOf } from '../../features/target.ts';
import { gainNear, type Gains } from './gains.ts';

/** Below this R², a model has been ruined by wild values, and the size of its error means nothing. */
const RUINED = -1;

function points(share: number): number {
  return Math.round(1000 * share) / 10;
}

/** How a measure is written: as a percent with differences in points or, for R², as it is. */
function scaleOf(measure: Gains['measure']): {
  of(score: number): number;
  spell(gap: number): string;
  unit: string;
  axis: string;
} {
  if (measure === 'R²')
    return {
      of: (score) => Number(score.toFixed(4)),
      spell: (gap) => gap.toFixed(3),
      unit: '',
      axis: '',
    };
  return { of: points, spell: (gap) => points(gap).toFixed(1), unit: ' points', axis: ' (%)' };
}

export function explainPassedOver({ measure }: Gains, lead: number): string {
  const { spell, unit } = scaleOf(measure);
  return `Harder rows scored ${spell(lead)}${unit} more on these features, but can harm a model that trains from scratch. If yours trains on the features, set the strategy to instructive.`;
}

/** A gain or a loss is stated only beyond two standard errors, which is the margin that is shown. */
export function explainGain(
  gains: Gains,
  budget: number,
  isOwnModel = false,
  task: Task = 'classification',
): string {
  const near = gainNear(gains, budget);
  if (!near) return 'Use Compare to see what that gains over random rows at this size.';
  if (near.random < RUINED && near.auto > RUINED)
    return 'Near this size, a model of random rows did far worse than guessing the mean, as happens when a few values are wild.';
  const [gain, margin] = [near.gain, 2 * near.error];
  const { spell, unit } = scaleOf(gains.measure);
  const measure = measureFor(task, gains.measure);
  const [size, spread] = [Math.abs(gain), margin].map(spell);
  const heldOut = counted(gains.heldOut, gains.isSifted ? 'trusted held-out row' : 'held-out row');
  const caveat =
    isOwnModel && gain > 0 ? ' Your model saw those rows, which may flatter the gain.' : '';
  return Math.abs(gain) > margin
    ? `Near this size, that ${gain > 0 ? 'beat' : 'lost to'} random rows by ${size} ± ${spread}${unit} of ${measure} on ${heldOut}.${caveat}`
    : `Near this size, ${heldOut} cannot tell that from random rows, to within ${spread}${unit || ` of ${measure}`}.`;
}

/** No chart where fewer than two sizes were measured. */
export function gainCurves(
  pool: Pool,
  { sizes, heldOut, measure }: Gains,
  budget: number,
): Diagnostic[] {
  if (sizes.length < 2) return [];
  const [name, { of, axis }] = [
    measure[0].toUpperCase() + measureFor(taskOf(pool.target), measure).slice(1),
    scaleOf(measure),
  ];
  const x = sizes.map((size) => size.budget);
  return [
    {
      type: 'curve',
      title: `${name} on ${counted(heldOut, 'held-out row')}`,
      xLabel: 'Rows kept',
      yLabel: `${name}${axis}`,
      marks: [{ x: budget, label: 'Budget' }],
      series: [
        { name: 'Auto', x, y: sizes.map(({ auto }) => of(auto)) },
        { name: 'Random', x, y: sizes.map(({ random }) => of(random)) },
      ].filter(({ name: own, y }) => own === 'Auto' || y.every((score) => score >= RUINED)),
    },
  ];
}
