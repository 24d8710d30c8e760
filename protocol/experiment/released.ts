/** The shapes in which 0.1 gave simulations and races. Its calls still give them, and projects hold them. */
import { z } from 'zod';
import { measured } from '../calls/call-parts.ts';
import { formatBudget } from '../methods/budget.ts';
import type { CurvePoint, Experiment, Setting, Trial } from './experiment.ts';
import type { RaceRequest, SimulationRequest } from './requests.ts';
import { curveMeans } from './measures.ts';
import { estimateOf } from './verdict.ts';

const [number, text] = [z.number(), z.string()];

export const releasedSimulation = z.object({
  /** Accuracy runs from 0 to 1. `seconds` is the time that choosing the batch took. */
  rounds: z.array(
    z.object({ method: text, seed: number, labels: number, accuracy: measured, seconds: number }),
  ),
  basis: text,
  warnings: z.array(text),
});
export type Simulation = z.infer<typeof releasedSimulation>;
export type SimulatedRound = Simulation['rounds'][number];

export const releasedRace = z.object({
  measure: z.enum(['accuracy', 'perplexity']),
  laps: z.array(
    z.object({
      method: text,
      title: text,
      seed: number,
      points: z.array(z.object({ steps: number, seconds: number, value: measured })),
      selectionSeconds: number,
      distinctRows: number,
    }),
  ),
  basis: text,
});
export type Race = z.infer<typeof releasedRace>;
export type RaceTrial = Race['laps'][number];

/** For a regression `accuracy` is R², and for several labels the mean average precision. */
export function roundsOf({ method, seed, values, curve = [] }: Trial): SimulatedRound[] {
  return curve.map(({ x, value, seconds }) => ({
    method,
    seed,
    labels: x,
    accuracy: 'r2' in values ? value : value / 100,
    seconds,
  }));
}

export function simulationOf({ setting, trials, warnings = [] }: Experiment): Simulation {
  const rounds = trials.flatMap(roundsOf).sort((a, b) => a.seed - b.seed || a.labels - b.labels);
  return { rounds, basis: setting.basis ?? '', warnings };
}

export function lapOf(
  { method, seed, rows, seconds, curve = [] }: Trial,
  setting: Setting,
): RaceTrial {
  const title = setting.methods.find(({ id }) => id === method)?.title ?? method;
  const points = curve.map(({ x, ...point }) => ({ steps: x, ...point }));
  return { method, title, seed, points, selectionSeconds: seconds, distinctRows: rows };
}

export function raceOf({ setting, trials }: Experiment): Race {
  const laps = trials.map((trial) => lapOf(trial, setting));
  return { measure: setting.measures[0] as Race['measure'], laps, basis: setting.basis ?? '' };
}

/** A simulated trial's figures, which follow from its curve. `error` is a point's held-out error. */
export function figuresOf(
  points: (CurvePoint & { error?: number })[],
  measure = 'accuracy',
): Omit<Trial, 'method' | 'seed'> {
  const meanOf = (field: 'value' | 'seconds' | 'error'): number =>
    estimateOf(points.map((point) => point[field] ?? 0)).mean;
  const [{ x, value, error }, overall] = [points[points.length - 1], curveMeans[measure]];
  return {
    budget: String(x),
    rows: x,
    seconds: meanOf('seconds'),
    values: { [overall]: meanOf('value'), [measure]: value },
    ...(error !== undefined && { heldOutErrors: { [overall]: meanOf('error'), [measure]: error } }),
    curve: points.map((point) => ({ x: point.x, seconds: point.seconds, value: point.value })),
  };
}

/** What a project of 0.1 does not record. Its verdicts therefore rest on the seeds alone. */
const UNRECORDED = { trainingRows: 0, heldOutRows: 0, usesTestSplit: false, corruptedRows: 0 };

type Known = Pick<Setting, 'dataset' | 'methods'>;

/** `known.methods` are those on offer. A seed that was cut short is left out, unless it is the first. */
export function fromSimulation(
  { rounds, basis, warnings }: Simulation,
  asked: SimulationRequest,
  known: Known,
): Experiment {
  const runs = new Map<string, SimulatedRound[]>();
  for (const round of rounds) {
    const key = `${round.seed} ${round.method}`;
    runs.set(key, [...(runs.get(key) ?? []), round]);
  }
  const longest = Math.max(...Array.from(runs.values(), ({ length }) => length));
  const trials = [...runs.values()]
    .filter(({ length }) => length === longest)
    .map((own) => {
      const curve = own.map((each) => ({
        x: each.labels,
        seconds: each.seconds,
        value: 100 * each.accuracy,
      }));
      return { method: own[0].method, seed: own[0].seed, ...figuresOf(curve) };
    });
  const methods = known.methods.filter(({ id }) => rounds.some(({ method }) => method === id));
  // Only a simulation that ended has its basis, and the form may have been changed since.
  const ran = new Set(trials.map(({ seed }) => seed)).size;
  const request = {
    ...asked,
    seed: rounds[0].seed,
    seeds: basis ? ran : Math.max(asked.seeds, ran),
  };
  const facts = { ...UNRECORDED, ...known, methods, basis, trialsPerSeed: methods.length };
  const setting: Setting = {
    ...facts,
    kind: 'simulate',
    request,
    measures: ['meanAccuracy', 'accuracy'],
  };
  return { setting, trials, warnings };
}

export function fromRace(
  { measure, laps, basis }: Race,
  request: RaceRequest,
  dataset: string,
): Experiment {
  const trials = laps.map(({ method, seed, points, selectionSeconds, distinctRows }) => ({
    method,
    seed,
    budget: formatBudget(request.budget),
    rows: distinctRows,
    seconds: selectionSeconds,
    values: { [measure]: points[points.length - 1].value },
    curve: points.map(({ steps, ...point }) => ({ x: steps, ...point })),
  }));
  const titles = new Map(laps.map(({ method, title }) => [method, title]));
  const methods = Array.from(titles, ([id, title]) => ({ id, title }));
  const facts = { ...UNRECORDED, dataset, methods, basis };
  return { setting: { ...facts, kind: 'race', request, measures: [measure] }, trials };
}
