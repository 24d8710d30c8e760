import { parseBudget } from '../protocol/budget.ts';
import { UsageError } from '../protocol/errors.ts';
import type { Simulation, SimulationRequest } from '../protocol/labelling.ts';
import { curvesOf, describeVerdict } from '../protocol/simulated.ts';
import { formatEstimate, formatSeconds } from '../protocol/standings.ts';
import { formatCount } from '../protocol/words.ts';
import { queueEntrantsOf, simulate } from '../worker/evaluate/simulate.ts';
import { findQueueMethod } from '../worker/methods/queue/registry.ts';
import { commaList, type DataFlags } from './data-flags.ts';
import { parseMethodSettings } from './settings.ts';
import { print, printJson, warn } from './terminal.ts';
import { withDataset } from './with-dataset.ts';

export const SIMULATION = { methods: 'usl,cluster-margin,margin', batch: 50, rounds: 8, seeds: 3 };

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
  const parameters = parseMethodSettings(methods.map(findQueueMethod), set);
  const request = { methods, parameters, batch: budget.count, rounds, seeds, seed };
  queueEntrantsOf(request);
  return request;
}

/** A column for each method and a line for each round, then the verdicts. */
function describe({ rounds, basis }: Simulation): string {
  const curves = curvesOf(rounds);
  const width = Math.max(12, ...curves.map(({ method }) => method.length)) + 2;
  const line = (name: string, cells: string[]): string =>
    name.padStart(7) + cells.map((cell) => cell.padStart(width)).join('');
  const across = (name: string, cellOf: (curve: (typeof curves)[0]) => string): string =>
    line(name, curves.map(cellOf));
  return [
    basis,
    'Accuracy in percent, ± its standard error over the seeds.\n',
    across('Labels', ({ method }) => method),
    ...curves[0].points.map(({ labels }, at) =>
      across(formatCount(labels), ({ points }) => formatEstimate(points[at]?.accuracy)),
    ),
    across('Mean', ({ overall }) => formatEstimate(overall)),
    across('A batch', ({ seconds }) => formatSeconds(seconds)),
    '',
    ...curves.flatMap((curve) => (curve.lead ? `${curve.method}: ${describeVerdict(curve)}` : [])),
    '',
  ].join('\n');
}

export async function simulateQueues(paths: string[], flags: SimulationFlags): Promise<void> {
  const request = requestOf(flags);
  await withDataset(paths, flags, async ({ desk, summary }, job) => {
    const simulation = await simulate(desk, request, job);
    const { basis, rounds, warnings } = simulation;
    if (flags.json) printJson({ basis, curves: curvesOf(rounds), rounds, warnings });
    else print(describe(simulation));
    warn([...summary.warnings, ...warnings]);
  });
}
