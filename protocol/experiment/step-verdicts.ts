/** Whether each step of a recipe helped, from trials of the recipe with and without it. */
import { counted, formatCount } from '../words.ts';
import type { Entrant, Setting, StepEffect } from './experiment.ts';
import { measureOf, type Measure } from './measures.ts';
import type { ComparisonRequest } from './requests.ts';
import type { Standing } from './standings.ts';
import { estimateOf, formatGap, formatMeasure, leadOver, type Lead } from './verdict.ts';
import type { TextColumn } from './words.ts';

/** A recipe against itself with one step, or all of them, switched off. Counts are means. */
export interface StepVerdict extends Required<Omit<StepEffect, 'unchecked'>> {
  title: string;
  unchecked?: string;
  /** Whether it guards a benchmark, which is no part of the score. */
  guardsBenchmark: boolean;
  whole: Standing;
  without: Standing;
  /** Of the whole recipe. */
  lead: Lead | null;
}

function verdictOn(
  { off = [], recipe = 0 }: Entrant,
  pair: Pick<StepVerdict, 'whole' | 'without'>,
  measure: Measure,
  setting: Setting,
): StepVerdict {
  const { whole, without } = pair;
  const effects = whole.trials.map(({ steps = [] }) => steps.filter((_, at) => off.includes(at)));
  const meanOf = (field: 'dropped' | 'corrected' | 'leaked'): number =>
    estimateOf(effects.map((own) => own.reduce((sum, each) => sum + (each[field] ?? 0), 0))).mean;
  const titles = setting.methods.find(({ id }) => id === whole.method)?.steps ?? [];
  const asked = (setting.request as ComparisonRequest).recipes?.[recipe].steps ?? [];
  const isUnchecked = off.length === 1 && effects.every(([each]) => each?.unchecked);
  return {
    ...pair,
    title: off.length === 1 ? `${off[0] + 1}. ${titles[off[0]]}` : 'All the steps together',
    dropped: meanOf('dropped'),
    corrected: meanOf('corrected'),
    leaked: meanOf('leaked'),
    unchecked: isUnchecked ? effects[0][0].unchecked : undefined,
    guardsBenchmark: off.length === 1 && asked[off[0]].kind === 'contamination',
    lead: leadOver(whole.trials, without.trials, measure, setting),
  };
}

/** For each recipe at this budget, the verdicts on its steps, in their order. */
export function stepVerdicts(
  standings: Standing[],
  budget: string,
  measure: Measure,
  setting: Setting,
): { whole: Standing; verdicts: StepVerdict[] }[] {
  const standingOf = ({ id }: Entrant): Standing | undefined =>
    standings.find((each) => each.method === id && each.budget === budget);
  return setting.methods.flatMap((entrant) => {
    const whole = entrant.recipe !== undefined && !entrant.off && standingOf(entrant);
    if (!whole) return [];
    const verdicts = setting.methods.flatMap((other) => {
      const without = other.recipe === entrant.recipe && other.off && standingOf(other);
      return without ? verdictOn(other, { whole, without }, measure, setting) : [];
    });
    return verdicts.length > 0 ? { whole, verdicts } : [];
  });
}

export type StepOutcome = 'unchecked' | 'no-change' | 'helped' | 'unclear' | 'hurt' | 'leakage';

export function outcomeOf({
  unchecked,
  dropped,
  corrected,
  leaked,
  lead,
}: StepVerdict): StepOutcome {
  if (unchecked) return 'unchecked';
  if (dropped + corrected === 0) return 'no-change';
  if (lead?.verdict === 'beats') return 'helped';
  if (lead?.verdict !== 'loses') return 'unclear';
  // Among many other dropped rows, a few leaks do not explain a loss.
  return leaked >= dropped / 2 && leaked > 0 ? 'leakage' : 'hurt';
}

/** Why a score that is better without the step may still be no reason to switch it off. */
function caveatOf({ leaked, guardsBenchmark }: StepVerdict, { usesTestSplit }: Setting): string {
  if (leaked > 0) return ' Without it, copies of test rows flatter the score.';
  if (!guardsBenchmark) return '';
  return usesTestSplit
    ? ' If the benchmark overlaps your test split, a better score without it is leakage.'
    : ' It protects your benchmark, which this score does not measure.';
}

function noiseOf(gain: number, gap: string, isTiny: boolean): string {
  if (isTiny) return 'the score hardly moves';
  return `a ${gain < 0 ? 'loss' : 'gain'} of ${gap} is within noise`;
}

/** The answer to "did it help?", in a sentence or two. */
export function describeStep(verdict: StepVerdict, measure: Measure, setting: Setting): string {
  const [{ lead, leaked, unchecked }, caveat] = [verdict, caveatOf(verdict, setting)];
  const { mean: gain, stderr } = lead?.lead ?? { mean: 0, stderr: null };
  const { decimals, isPercent } = measureOf(measure, setting);
  const { text, isTiny } = formatGap(gain, decimals);
  const gap = `${isTiny ? 'under ' : ''}${text}${isPercent ? ' points' : ''}`;
  const why = stderr === null ? ' from one seed' : `: ${noiseOf(gain, gap, isTiny)}`;
  const copies = counted(
    Math.ceil(leaked),
    'dropped row is a copy of a test row',
    'dropped rows are copies of test rows',
  );
  return {
    unchecked: `Not checked. ${unchecked}`,
    'no-change': 'It dropped nothing.',
    helped: `Yes, by ${gap}.`,
    unclear: `Cannot tell${lead ? why : ': no seed has a result both with and without it'}.${caveat}`,
    hurt: `No, it hurt by ${gap}.${caveat}`,
    leakage: `The score is worse by ${gap}, but the better one was leakage: ${copies}.`,
  }[outcomeOf(verdict)];
}

/** What the table of a recipe's steps is held against. */
export function describeWhole(
  { title, rows, values }: Standing,
  measure: Measure,
  setting: Setting,
): string {
  return `${title} keeps ${counted(rows, 'row')}. ${measureOf(measure, setting).title}: ${formatMeasure(values, measure, setting)}.`;
}

function changesOf({ dropped, corrected, unchecked }: StepVerdict): string {
  if (unchecked) return '–';
  const fixed = corrected > 0 ? `${formatCount(Math.ceil(corrected))} corrected` : '';
  const gone = dropped > 0 || !fixed ? formatCount(Math.ceil(dropped)) : '';
  return [gone, fixed].filter(Boolean).join(', ');
}

export function stepColumns(measure: Measure, setting: Setting): TextColumn<StepVerdict>[] {
  return [
    { title: 'Step', cell: ({ title }) => title },
    { title: 'Dropped', help: 'Before the method chooses; the mean over seeds', cell: changesOf },
    {
      title: 'Rows without it',
      help: 'What the recipe keeps with the step switched off',
      cell: ({ without }) => formatCount(without.rows),
    },
    {
      title: `${measureOf(measure, setting).title} without it`,
      cell: ({ without }) => formatMeasure(without.values, measure, setting),
    },
    {
      title: 'Did it help?',
      help: 'A test at 95% confidence, on runs with the same seed.',
      cell: (verdict) => describeStep(verdict, measure, setting),
      loses: (verdict) => outcomeOf(verdict) === 'hurt',
    },
  ];
}
