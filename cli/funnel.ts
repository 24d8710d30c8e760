import { formatBudget } from '../protocol/methods/budget.ts';
import type { Run, Selection } from '../protocol/methods/results.ts';
import { funnelLines } from '../protocol/steps/funnel-lines.ts';
import { NO_METHOD } from '../protocol/steps/steps.ts';
import { formatCount } from '../protocol/words.ts';
import { findMethod } from '../worker/index.ts';

const WIDEST_TITLE = 56;

/** A line for each step, with what it drops and what it leaves. */
export function funnelText(run: Run, { funnel, kept }: Selection): string {
  const chosen = [findMethod('subset', run.method).title, run.budget && formatBudget(run.budget)];
  const title =
    run.method === NO_METHOD ? 'Pins and limits' : `Select: ${chosen.filter(Boolean).join(', ')}`;
  const isIdle = run.method === NO_METHOD && kept.length === funnel.left;
  const cells = funnelLines(funnel, isIdle ? undefined : { title, kept: kept.length }).map(
    (line) => {
      const flat = line.title.replace(/\s+/g, ' ');
      const name = flat.length > WIDEST_TITLE ? `${flat.slice(0, WIDEST_TITLE - 1)}…` : flat;
      return [name, line.change, formatCount(line.left)];
    },
  );
  const widths = [0, 1, 2].map((at) => Math.max(...cells.map((line) => line[at].length)));
  return cells
    .map(([name, change, left]) =>
      [name.padEnd(widths[0]), change.padStart(widths[1]), left.padStart(widths[2])].join('  '),
    )
    .join('\n');
}

/** Each with the title of its step. */
export function stepWarnings({ funnel }: Selection): string[] {
  return funnel.steps.flatMap(({ title, unchecked, warnings }) =>
    [...(unchecked ? [`not checked. ${unchecked}`] : []), ...warnings].map(
      (warning) => `${title.split(':')[0]}: ${warning}`,
    ),
  );
}
