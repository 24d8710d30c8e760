import { UsageError } from '../protocol/errors.ts';
import { ALL_ROWS, type Experiment } from '../protocol/experiment/experiment.ts';
import { raceOf } from '../protocol/experiment/released.ts';
import { DEFAULT_SEEDS } from '../protocol/experiment/requests.ts';
import { rankingAt, standingsOf } from '../protocol/experiment/standings.ts';
import { parseBudget } from '../protocol/methods/budget.ts';
import type { ParameterValues } from '../protocol/methods/parameters.ts';
import { defaultEntrants, FIXED_RANDOM } from '../protocol/schedule/schedule.ts';
import { findMethod, listMethods } from '../worker/index.ts';
import { commaList, type DataFlags } from './data-flags.ts';
import { rankingText, withExperiment } from './experiment.ts';
import { parseMethodSettings, parseSettings } from './settings.ts';
import { print, printable, printJson } from './terminal.ts';

export interface RaceFlags extends DataFlags {
  method?: string;
  methods?: string;
  budget: string;
  epochs: number;
  batchSize: number;
  set?: string[];
  seeds?: number;
  json?: boolean;
}

/** Undefined where none is named. Full training and fixed random always run. */
function namedMethods({ method, methods }: RaceFlags): string[] | undefined {
  if (method !== undefined && methods !== undefined)
    throw new UsageError('Give --method or --methods, not both.');
  const list = methods ?? method;
  if (list === undefined) return undefined;
  return commaList(list).filter((id) => id !== ALL_ROWS && id !== FIXED_RANDOM);
}

function parametersOf(ids: string[], flags: RaceFlags): Record<string, ParameterValues> {
  const { method, set = [] } = flags;
  if (method === undefined)
    return parseMethodSettings(
      [...ids, 'rs2'].map((id) => findMethod('schedule', id)),
      set,
    );
  return { [method]: parseSettings(findMethod('schedule', method).parameters, set) };
}

/** Full training, then the others, best first. */
function jsonOf(experiment: Experiment): object {
  const [{ setting }, all] = [experiment, standingsOf(experiment)];
  const placings = rankingAt(all, all[0].budget, setting.measures[0], setting);
  const standings = [...placings.splice(-1), ...placings].map((each) => {
    const { method, title, seeds, seconds: selectionSeconds, rows: distinctRows, against } = each;
    const curve = each.curve.map(({ x, ...point }) => ({ steps: x, ...point }));
    return {
      method,
      title,
      seeds,
      ...curve.at(-1),
      selectionSeconds,
      distinctRows,
      against,
      curve,
    };
  });
  return { ...raceOf(experiment), student: setting.student, standings };
}

export async function raceSchedules(paths: string[], flags: RaceFlags): Promise<void> {
  const { epochs, batchSize, seeds = DEFAULT_SEEDS, seed } = flags;
  const named = namedMethods(flags);
  const methods = named ?? listMethods('schedule').map(({ id }) => id);
  const [budget, parameters] = [parseBudget(flags.budget), parametersOf(methods, flags)];
  const request = { methods, budget, epochs, batchSize, parameters, seeds, seed };
  const configured = methods.filter((id) => Object.keys(parameters[id] ?? {}).length > 0);
  await withExperiment(
    paths,
    flags,
    { kind: 'race', request },
    (race) => (flags.json ? printJson(jsonOf(race)) : print(printable(rankingText(race)))),
    async (curation) => ({
      ...request,
      methods: named ?? [...defaultEntrants(await curation.scheduleMethods()), ...configured],
    }),
  );
}
