/** An experiment's figures for scripts. Measures are percents; `stderr` is of the one before it. */
import { hasRecipes } from '../../../protocol/experiment/entrants.ts';
import type { Experiment, Setting } from '../../../protocol/experiment/experiment.ts';
import {
  describeStep,
  outcomeOf,
  stepVerdicts,
} from '../../../protocol/experiment/step-verdicts.ts';
import { sliceEstimates } from '../../../protocol/experiment/slices.ts';
import { rankingAt, standingsOf, type Standing } from '../../../protocol/experiment/standings.ts';

export type Figures = Record<string, string | number | null>;

/** One method at one budget, and where results are split, its figures for each value. */
export interface ReportRecord {
  figures: Figures;
  slices?: Figures[];
}

function rounded(value: number | null | undefined): number | null {
  return typeof value === 'number' && !Number.isNaN(value) ? Number(value.toFixed(3)) : null;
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
  const placing = rankingAt(standings, budget, measure, setting).find(
    (each) => each.method === method,
  );
  const step = stepVerdicts(standings, budget, measure, setting)
    .flatMap(({ verdicts }) => verdicts)
    .find(({ without }) => without.method === method);
  return {
    randomOfSameSize: rounded(placing?.random?.[measure]?.mean),
    againstRandom: placing?.against.random?.verdict ?? null,
    recipe: step?.whole.method ?? null,
    step: step?.title ?? null,
    stepDropped: rounded(step?.dropped),
    stepCorrected: rounded(step?.corrected),
    stepGain: rounded(step?.lead?.lead.mean),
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
    [split.measure]: rounded(estimates[at]?.mean),
    stderr: rounded(estimates[at]?.stderr),
  }));
}

export function recordsOf(experiment: Experiment): ReportRecord[] {
  const [{ setting }, standings] = [experiment, standingsOf(experiment)];
  return standings.map((standing) => {
    const { method, budget, rows, seconds, seeds } = standing;
    const figures = {
      method,
      budget,
      rows,
      ...measuresOf(standing, setting),
      seconds: rounded(seconds),
      seeds,
      ...(hasRecipes(setting) && verdictsOf(standing, standings, setting)),
    };
    return { figures, slices: slicesOf(standing, setting) };
  });
}
