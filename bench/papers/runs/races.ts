/** Trains by schedules as `winnow schedule --compare` does. */
import type { Experiment } from '../../../protocol/experiment/experiment.ts';
import type { RaceRequest } from '../../../protocol/experiment/requests.ts';
import type { ParameterValues } from '../../../protocol/methods/parameters.ts';
import { Job } from '../../../worker/compute/job.ts';
import type { Curation } from '../../../worker/curation.ts';
import type * as Racing from '../../../worker/evaluate/race.ts';
import { built } from '../../built.ts';
import type { BenchSet } from '../../data.ts';
import type { Check, Runs, Table } from '../paper.ts';
import { runOnly, withSet } from './opened.ts';

const { planRace } = await built<typeof Racing>('evaluate/race');

export type Entrants<Name extends string> = Record<Name, [method: string, given?: ParameterValues]>;
export type Races<Name extends string> = Record<Name, Experiment>;

/** Its `methods` are not run. They decide the learner: with ACS, it is the low-bit student. */
export type Regime = Omit<RaceRequest, 'methods' | 'parameters'> & { methods?: string[] };

/** A race takes a method once, so each entrant has its own. All start from the same weights. */
export async function raceEach<Name extends string>(
  { workspace }: Curation,
  { methods = [], ...regime }: Regime,
  entrants: Entrants<Name>,
): Promise<Races<Name>> {
  const races = {} as Races<Name>;
  for (const name in entrants) {
    const [method, given = {}] = entrants[name];
    const request = { ...regime, methods: [...methods, method], parameters: { [method]: given } };
    races[name] = await runOnly(await planRace(workspace, request, new Job()), [method]);
  }
  return races;
}

export function raceOn<Name extends string>(
  set: BenchSet,
  noise: number,
  regime: Regime,
  entrants: Entrants<Name>,
): Promise<Races<Name>> {
  return withSet(set, noise, (curation) => raceEach(curation, regime, entrants));
}

export function accuraciesOf({ trials }: Experiment): Runs {
  return trials.map(({ values }) => values.accuracy ?? NaN);
}

/** A column for each set of races, and a row for each entrant of the first. */
export function accuracyTable(
  columns: Record<string, Partial<Races<string>>>,
  measure = 'Test accuracy, %',
): Table {
  const all = Object.values(columns);
  return {
    measure,
    columns: Object.keys(columns),
    rows: Object.keys(all[0]).map((name) => [
      name,
      ...all.map(({ [name]: race }) => (race ? accuraciesOf(race) : '')),
    ]),
  };
}

/** The two sides of a check, or the figures of a headline. */
export function accuraciesBy<Key extends string>(
  races: Record<Key, Experiment>,
): Record<Key, Runs> {
  const entries = Object.entries<Experiment>(races);
  return Object.fromEntries(entries.map(([key, race]) => [key, accuraciesOf(race)])) as Record<
    Key,
    Runs
  >;
}

export function leads(
  claim: string,
  ahead: Experiment,
  behind: Experiment,
  within?: number,
): Check {
  return { claim, ...accuraciesBy({ ahead, behind }), within, testRows: ahead.setting.heldOutRows };
}
