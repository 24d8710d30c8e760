/**
 * An experiment's figures for scripts. Winnow's measures are percents, and a trainer's are as it
 * reports them. `stderr` is of the one before it.
 */
import { hasRecipes, hasSubsets } from '../../../protocol/experiment/entrants.ts';
import type { Experiment, Setting } from '../../../protocol/experiment/experiment.ts';
import {
  describeStep,
  outcomeOf,
  stepVerdicts,
} from '../../../protocol/experiment/step-verdicts.ts';
import { measureOf } from '../../../protocol/experiment/measures.ts';
import { sliceEstimates } from '../../../protocol/experiment/slices.ts';
import { rankingAt, standingsOf, type Standing } from '../../../protocol/experiment/standings.ts';
import { estimateOf } from '../../../protocol/experiment/verdict.ts';

export type Figures = Record<string, string | number | null>;

/** One method at one budget, and where results are split, its figures for each value. */
export interface ReportRecord {
  figures: Figures;
  slices?: Figures[];
}

function rounded(value: number | null | undefined): number | null {
  return typeof value === 'number' && !Number.isNaN(value) ? Number(value.toFixed(3)) : null;
}

/** A trainer's metric, or a regression's error, may be far smaller than a thousandth. */
function figureOf(value: number | null | undefined, { trainer, task }: Setting): number | null {
  const isFine = (trainer || task === 'regression') && Number.isFinite(value);
  return isFine ? Number(value?.toPrecision(8)) : rounded(value);
}

function metricsOf({ values }: Standing, setting: Setting): Figures {
  const [main, ...others] = setting.measures;
  return {
    accuracy: null,
    [main]: figureOf(values[main]?.mean, setting),
    stderr: figureOf(values[main]?.stderr, setting),
    ...Object.fromEntries(others.map((name) => [name, figureOf(values[name]?.mean, setting)])),
  };
}

function trainingOf({ failed, trials }: Standing, setting: Setting): Figures {
  const runs = trials.flatMap(({ training }) => (!training || training.failure ? [] : training));
  const [metric] = setting.measures;
  return {
    judge: setting.trainer?.title || 'trainer',
    metric,
    better: measureOf(metric, setting).higherIsBetter ? 'higher' : 'lower',
    failed,
    cached: runs.filter(({ reused }) => reused === 'cache').length,
    trainingSeconds: rounded(estimateOf(runs.map(({ seconds }) => seconds)).mean),
  };
}

function measuresOf({ values }: Standing, { measures }: Setting): Figures {
  const [main, ...others] = measures.filter((measure) => measure !== 'auc');
  return {
    // The field is there with or without labels, so that scripts can rely on it.
    accuracy: null,
    [main]: rounded(values[main]?.mean),
    stderr: rounded(values[main]?.stderr),
    ...Object.fromEntries(others.map((measure) => [measure, rounded(values[measure]?.mean)])),
    ...(values.auc && { auc: rounded(values.auc.mean), aucStderr: rounded(values.auc.stderr) }),
  };
}

/** By the main measure. The record of a recipe without a step has the verdict on that step. */
function verdictsOf(
  { method, budget }: Standing,
  standings: Standing[],
  setting: Setting,
): Figures {
  const [measure] = setting.measures;
  const placings = rankingAt(standings, budget, measure, setting);
  const [placing, random] = [method, 'random'].map((id) =>
    placings.find((each) => each.method === id),
  );
  const matched = placing?.random ?? (placing?.against.random ? random?.values : undefined);
  const againstRandom = {
    randomOfSameSize: figureOf(matched?.[measure]?.mean, setting),
    againstRandom: placing?.against.random?.verdict ?? null,
  };
  if (!hasRecipes(setting)) return againstRandom;
  const step = stepVerdicts(standings, budget, measure, setting)
    .flatMap(({ verdicts }) => verdicts)
    .find(({ without }) => without.method === method);
  return {
    ...againstRandom,
    recipe: step?.whole.method ?? null,
    step: step?.title ?? null,
    stepDropped: rounded(step?.dropped),
    stepCorrected: rounded(step?.corrected),
    stepGain: figureOf(step?.lead?.lead.mean, setting),
    stepVerdict: step ? outcomeOf(step) : null,
    stepAnswer: step ? describeStep(step, measure, setting) : null,
  };
}

function slicesOf(standing: Standing, setting: Setting): Figures[] | undefined {
  const [{ split }, estimates] = [setting, sliceEstimates(standing, setting)];
  return split?.slices.map(({ name, rows }, at) => ({
    splitBy: split.column,
    value: name,
    heldOutRows: rows,
    [split.measure]: figureOf(estimates[at]?.mean, setting),
    stderr: figureOf(estimates[at]?.stderr, setting),
  }));
}

export function recordsOf(experiment: Experiment, verdicts = false): ReportRecord[] {
  const [{ setting }, standings] = [experiment, standingsOf(experiment)];
  const hasVerdicts = verdicts || hasRecipes(setting) || hasSubsets(setting) || setting.trainer;
  const hasSources = setting.methods.some(({ signalSource }) => signalSource);
  return standings.map((standing) => {
    const { method, budget, rows, seconds, seeds } = standing;
    const figures = {
      method,
      budget,
      rows,
      ...(setting.trainer || setting.task ? metricsOf : measuresOf)(standing, setting),
      seconds: rounded(seconds),
      seeds,
      ...(setting.trainer && trainingOf(standing, setting)),
      ...(hasSources && {
        signalSource: setting.methods.find(({ id }) => id === method)?.signalSource ?? null,
      }),
      ...(hasVerdicts && verdictsOf(standing, standings, setting)),
    };
    return { figures, slices: slicesOf(standing, setting) };
  });
}
