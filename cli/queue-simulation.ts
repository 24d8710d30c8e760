import { UsageError } from '../protocol/errors.ts';
import type { Experiment } from '../protocol/experiment/experiment.ts';
import { simulationOf } from '../protocol/experiment/released.ts';
import type { SimulationRequest } from '../protocol/experiment/requests.ts';
import { standingsOf } from '../protocol/experiment/standings.ts';
import { leadOver } from '../protocol/experiment/verdict.ts';
import { parseBudget } from '../protocol/methods/budget.ts';
import { findMethod } from '../worker/index.ts';
import { commaList, type DataFlags } from './data-flags.ts';
import { curveText, rankingText, withExperiment } from './experiment.ts';
import { parseMethodSettings } from './settings.ts';
import { print, printable, printJson } from './terminal.ts';

export const SIMULATION = { methods: 'usl,margin,badge', batch: 50, rounds: 8, seeds: 3 };
/** In place of those methods, where a label is a number or a set. */
const METHODS_FOR_VALUES = 'usl,committee';

export interface SimulationFlags extends DataFlags {
  method?: string;
  methods?: string;
  budget?: string;
  set?: string[];
  rounds?: number;
  seeds?: number;
  json?: boolean;
}

function requestOf(flags: SimulationFlags): SimulationRequest {
  const { rounds = SIMULATION.rounds, seeds = SIMULATION.seeds, seed, set = [] } = flags;
  const methods = commaList(flags.methods ?? flags.method ?? SIMULATION.methods);
  const budget = parseBudget(flags.budget ?? String(SIMULATION.batch));
  if (!('count' in budget))
    throw new UsageError('With --simulate, --budget is the number of rows in a batch, such as 50.');
  const parameters = parseMethodSettings(
    methods.map((id) => findMethod('queue', id)),
    set,
  );
  return { methods, parameters, batch: budget.count, rounds, seeds, seed };
}

function jsonOf(experiment: Experiment): object {
  const [{ setting }, standings] = [experiment, standingsOf(experiment)];
  const [overall, measure] = setting.measures;
  const curves = standings.map(({ method, curve, values, seconds, trials }) => {
    const found =
      method === 'random' ? null : leadOver(trials, standings[0].trials, overall, setting);
    const points = curve.map(({ x, value }) => ({ labels: x, [measure]: value }));
    return {
      method,
      points,
      overall: values[overall],
      lead: null,
      verdict: null,
      ...found,
      seconds,
    };
  });
  return { ...simulationOf(experiment), curves };
}

export async function simulateQueues(paths: string[], flags: SimulationFlags): Promise<void> {
  await withExperiment(
    paths,
    flags,
    { kind: 'simulate', request: requestOf(flags) },
    (experiment) => {
      if (flags.json) printJson(jsonOf(experiment));
      else print(printable(`${rankingText(experiment)}\n${curveText(experiment)}`));
    },
    async ({ summary }) =>
      requestOf(summary.values ? { method: METHODS_FOR_VALUES, ...flags } : flags),
  );
}
