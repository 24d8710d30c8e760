/** An experiment's chart, as data that the window and the report each draw. */
import { describeCost } from '../methods/budget.ts';
import { PALETTE } from '../palette.ts';
import { isAskedFor, triesSizes } from './entrants.ts';
import { ALL_ROWS, type Setting } from './experiment.ts';
import { experimentKinds, type Axis } from './kinds.ts';
import { measureOf, type Measure } from './measures.ts';
import { meanOf, type Standing } from './standings.ts';
import type { Estimate } from './verdict.ts';

export interface LineStyle {
  name: string;
  colour: string;
  dashes: string;
}

export interface ExperimentChart {
  title: string;
  yTitle: string;
  axis: Axis;
  measure: Measure;
  lines: (LineStyle & { points: ({ x: number } & Estimate)[] })[];
  /** All the rows, the dense network or a student's teacher, where that has no curve of its own. */
  levels: (LineStyle & { value: number })[];
  /** Where each budget lies, on an axis that runs across them. An outside subset's size has no label, which could collide. */
  budgets: { budget: string; label: string; x: number }[];
}

/** Random choice is grey. Beyond the palette, lines are dotted. */
export function styleOf(method: string, { methods }: Setting): LineStyle {
  const name = methods.find(({ id }) => id === method)?.title ?? method;
  if (method === ALL_ROWS) return { name, colour: 'var(--text)', dashes: 'none' };
  const coloured = methods.filter(
    ({ id, off }) => !off && !['random', 'uniform', ALL_ROWS].includes(id),
  );
  const at = coloured.findIndex(({ id }) => id === method);
  if (at < 0) return { name, colour: '#8a92a0', dashes: '5 4' };
  const dashes = at < PALETTE.length ? 'none' : '1.5 3';
  return { name, colour: PALETTE[at % PALETTE.length], dashes };
}

function teacherLevels({ student }: Setting): ExperimentChart['levels'] {
  if (!student) return [];
  const value = student.teacherAccuracy;
  return [{ name: 'Teacher', colour: 'var(--text)', dashes: '2 3', value }];
}

export function chartsOf(
  standings: Standing[],
  shown: Measure,
  setting: Setting,
): ExperimentChart[] {
  const { axes, baselines } = experimentKinds[setting.kind];
  if (!triesSizes(setting)) return [];
  return axes.map((axis) => {
    const { by, log } = axis;
    const measure = by === 'rows' ? shown : setting.measures[setting.measures.length - 1];
    const whole = standings.filter(({ method }) => by === 'rows' && method === ALL_ROWS);
    const pointsOf = ({ rows, values, curve }: Standing): ({ x: number } & Estimate)[] =>
      by === 'rows'
        ? [values[measure] ?? []].flat().map((value) => ({ x: rows, ...value }))
        : curve.filter(({ x }) => x > 0).map((point) => ({ x: point[by], ...point.value }));
    const lines = setting.methods
      .filter(({ off }) => !off)
      .map(({ id }) => {
        const own = standings.filter((each) => each.method === id && !whole.includes(each));
        return {
          ...styleOf(id, setting),
          points: own.flatMap(pointsOf).filter(({ x }) => x > 0 || !log),
        };
      });
    const [baseline] = Object.keys(baselines);
    const { title, isPercent } = measureOf(measure, setting);
    return {
      title: `${title} against ${axis.name}`,
      yTitle: isPercent ? `${title} (%)` : title,
      axis,
      measure,
      lines: lines.filter(({ points }) => points.length > 0),
      levels: whole
        .filter(({ values }) => values[measure])
        .map((each) => ({
          ...styleOf(ALL_ROWS, setting),
          value: meanOf(each, measure),
        }))
        .concat(teacherLevels(setting)),
      budgets: standings
        .filter(({ method, rows }) => by === 'rows' && method === baseline && rows > 0)
        .map(({ budget, rows }) => ({
          budget,
          label: isAskedFor(budget, setting) ? (describeCost(budget) ?? budget) : '',
          x: rows,
        })),
    };
  });
}

/** Round values across a log axis. */
export function logTicks(low: number, high: number): number[] {
  const ticks = Array.from({ length: 22 }, (_, at) => (at % 2 ? 3 : 1) * 10 ** ((at >> 1) - 3));
  const inside = ticks.filter((tick) => tick >= low && tick <= high);
  return inside.length > 1 ? inside : [low, high];
}
