/** The search, the column filters, the classes and the brush, as the condition of a filter step. */
import { useMemo } from 'react';
import type { ScoreColumn } from '../../protocol/dataset/dataset.ts';
import { fitValues } from '../../protocol/methods/parameters.ts';
import { expressionOf, sqlName, sqlRange, sqlText } from '../../protocol/steps/expression.ts';
import { labelWords } from '../labels/label-words.ts';
import { isLabelled } from '../labels/row-labels.ts';
import { useIsStale, useSummary } from '../state/dataset/dataset.ts';
import { givenValues, useRun } from '../state/screens/run.ts';
import { withoutSources, withSources } from '../state/screens/signal-sources.ts';
import { useSteps } from '../state/screens/steps.ts';
import { useDynamics } from '../state/view/cartography.ts';
import { useBrush, useScore } from '../state/view/masks.ts';
import { useSearch } from '../state/view/search.ts';
import { useRowLabels } from '../state/view/step-rows.ts';
import { useView } from '../state/view/view.ts';
import { brushBounds } from './brush-bounds.ts';
import { classCondition } from './class-condition.ts';

export interface ShownCondition {
  /** Holds for the rows on show. Empty while all are. */
  where: string;
  /** Why a step could not be given exactly those rows. */
  obstacle?: string;
}

/** A filter fits a method with its defaults, so only such a fit's scores can be named. */
function useScoreName(score: ScoreColumn | undefined): { name: string; obstacle?: string } {
  const [{ method, fit, answered, edits }, given] = [useRun(), useRun(givenValues)];
  const [isStale, dynamics] = [useIsStale(edits), useDynamics()];
  if (score && dynamics?.scores.includes(score))
    return {
      name: '',
      obstacle: 'A step cannot go by the scores of a training run. Lasso and pin the rows.',
    };
  if (!score || !method || !fit?.scores.includes(score))
    return { name: sqlName(score?.name ?? '') };
  const name = `score(${sqlText(method.id)}, ${sqlText(score.name)})`;
  if (Object.keys(withSources(method.parameters)).length > 0)
    return {
      name,
      obstacle: "A step computes this score with Winnow's own model, and not from your signals.",
    };
  const [used, usual] = [withoutSources(given), {}].map((values) =>
    fitValues(method.parameters, values),
  );
  if (JSON.stringify(used) !== JSON.stringify(usual)) {
    const obstacle = `A step computes this score with the default parameters of ${method.title}, and you have changed them.`;
    return { name, obstacle };
  }
  return { name, obstacle: isStale || !answered ? 'The scores are not up to date.' : undefined };
}

export function useShownCondition(): ShownCondition {
  const [summary, shownLabels] = [useSummary(), useRowLabels()];
  const [filter, labelName] = [
    useSearch((search) => search.filter),
    useSteps(({ names }) => (isLabelled(summary) ? names.at(0)?.name : undefined)),
  ];
  const [chosen, hasLasso] = [useView((view) => view.classes), useView((view) => !!view.lasso)];
  const [score, brush] = [useScore(), useBrush()];
  const scored = useScoreName(score);
  const bounds = useMemo(
    () => (score && brush ? brushBounds(score.values, brush) : undefined),
    [score, brush],
  );

  const clauses = [expressionOf(filter)];
  if (chosen.size > 0) clauses.push(classCondition(labelName ?? 'label', summary, chosen));
  if (bounds) clauses.push(sqlRange(scored.name, ...bounds).at(0) ?? `${scored.name} is not null`);
  if (bounds === null) clauses.push('false');
  // The column filters go by the labels before the steps, and a step by those that reach it.
  const isAmbiguous =
    shownLabels !== summary && filter.columns.some(({ column }) => column === labelName);
  const { many, panel } = labelWords[summary.task];
  const obstacles = [
    hasLasso && 'A lasso is no rule. Pin its rows, or clear it first.',
    isAmbiguous && `A step corrects labels, so choose the ${many} under ${panel} instead.`,
    bounds && scored.obstacle,
  ];
  return {
    where: clauses.filter(Boolean).join(' and '),
    obstacle: obstacles.find((each) => typeof each === 'string'),
  };
}
