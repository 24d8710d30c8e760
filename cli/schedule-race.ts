import { parseBudget } from '../protocol/budget.ts';
import { UsageError } from '../protocol/errors.ts';
import type { ParameterValues } from '../protocol/parameters.ts';
import { describeMargin, measureTitles, raceStandings } from '../protocol/race-standings.ts';
import { RACE_READING, RACE_SEEDS, rivals, RS2 } from '../protocol/race-standings.ts';
import { FIXED_RANDOM, FULL_TRAINING, type Race } from '../protocol/schedule.ts';
import { formatEstimate, formatSeconds } from '../protocol/standings.ts';
import { formatCount } from '../protocol/words.ts';
import { checkRace, race } from '../worker/evaluate/race.ts';
import type { Desk } from '../worker/methods/desk.ts';
import { requireRoomAt } from '../worker/methods/room.ts';
import { findScheduleMethod, listScheduleMethods } from '../worker/methods/schedule/registry.ts';
import { scheduleUnavailability, subjectOf } from '../worker/methods/schedule/registry.ts';
import { commaList, type DataFlags } from './data-flags.ts';
import { parseMethodSettings, parseSettings } from './settings.ts';
import { print, printJson, warn } from './terminal.ts';
import { withDataset } from './with-dataset.ts';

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
  return commaList(list).filter((id) => id !== FULL_TRAINING && id !== FIXED_RANDOM);
}

function parametersOf(ids: string[], flags: RaceFlags): Record<string, ParameterValues> {
  const { method, set = [] } = flags;
  if (method === undefined) return parseMethodSettings([...ids, RS2].map(findScheduleMethod), set);
  return { [method]: parseSettings(findScheduleMethod(method).parameters, set) };
}

/** A race trains one kind of model, so labelled text leaves out the methods for language models. */
function servedMethods({ edited: { training }, services }: Desk): string[] {
  return listScheduleMethods()
    .filter((method) => scheduleUnavailability(method, training, services.corpus) === null)
    .filter((method) => subjectOf([method], training) === subjectOf([], training))
    .map(({ id }) => id);
}

function describe(result: Race): string {
  const header = ['', measureTitles[result.measure], 'Steps', 'Rows used', 'Time', 'Choosing'];
  const table = [
    [...header, ...rivals.map(({ title }) => `Against ${title}`)],
    ...raceStandings(result).map((each) => [
      each.method,
      formatEstimate(each.value),
      ...[each.steps, each.distinctRows].map(formatCount),
      ...[each.seconds, each.selectionSeconds].map(formatSeconds),
      ...rivals.map(({ id }) => describeMargin(each.against[id])),
    ]),
  ];
  const aligned = (cell: string, column: number): string => {
    const width = Math.max(...table.map((cells) => cells[column].length));
    return column > 0 && column < header.length ? cell.padStart(width) : cell.padEnd(width);
  };
  const lines = table.map((cells) => cells.map(aligned).join('  ').trimEnd());
  return [result.basis, RACE_READING, '', ...lines, ''].join('\n');
}

export async function raceSchedules(paths: string[], flags: RaceFlags): Promise<void> {
  const { epochs, batchSize, seeds = RACE_SEEDS, seed } = flags;
  const named = namedMethods(flags);
  const candidates = named ?? listScheduleMethods().map(({ id }) => id);
  const parameters = parametersOf(candidates, flags);
  const plan = { budget: parseBudget(flags.budget), epochs, batchSize, parameters, seeds, seed };
  checkRace({ ...plan, methods: candidates });

  await withDataset(paths, flags, async ({ desk, summary }, job) => {
    warn(summary.warnings);
    requireRoomAt(desk, { title: 'the race' });
    const result = await race(desk, { ...plan, methods: named ?? servedMethods(desk) }, job);
    const { measure, basis, laps } = result;
    if (flags.json) printJson({ measure, basis, standings: raceStandings(result), laps });
    else print(describe(result));
  });
}
