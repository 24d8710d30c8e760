/**
 * Everything that can be asked of a dataset. Each entry is a route of the server, a call of the
 * window and a member of the library's `Curation`, through which the commands work.
 */
import type { Job } from '../compute/job.ts';
import type { Engine } from '../engine.ts';
import { datasetOperations } from './dataset.ts';
import { dynamicsOperations } from './dynamics.ts';
import { experimentOperations } from './experiments.ts';
import { exportOperations } from './export.ts';
import { labellingOperations } from './labelling.ts';
import { languageOperations } from './language.ts';
import { requireServed } from './object-view.ts';
import type { Call, Operation } from './operation.ts';
import { releasedOperations } from './released.ts';
import { reviewOperations } from './review.ts';
import { selectionOperations } from './selection.ts';
import { shiftOperations } from './shifts.ts';
import { stepOperations } from './steps.ts';
import { trainingOperations } from './training.ts';
import { wordOperations } from './words.ts';

export const operations = {
  ...datasetOperations,
  ...stepOperations,
  ...selectionOperations,
  ...shiftOperations,
  ...dynamicsOperations,
  ...languageOperations,
  ...reviewOperations,
  ...labellingOperations,
  ...trainingOperations,
  ...experimentOperations,
  ...exportOperations,
  ...wordOperations,
  ...releasedOperations,
};

type Table = typeof operations;
export type CallName = keyof Table;
export type RequestOf<Name extends CallName> = Parameters<Table[Name]['run']>[0];
export type ResultOf<Name extends CallName> = Awaited<ReturnType<Table[Name]['run']>>;
/** The calls that write a file. */
export type WritingCall = Extract<CallName, `export${string}` | 'report'>;

/** The table, typed for a name that is not yet known. */
const byName = operations as { [Name in CallName]: Operation<RequestOf<Name>, ResultOf<Name>> };

/** `ofObjects` asks a detection dataset's object view. */
export async function perform<Name extends CallName>(
  engine: Engine,
  name: Name,
  request: RequestOf<Name>,
  job: Job,
  tell: Call['tell'],
  ofObjects = false,
): Promise<ResultOf<Name>> {
  if (ofObjects) requireServed(name);
  const call = {
    engine,
    job,
    tell,
    get session() {
      return ofObjects ? engine.objects : engine.session;
    },
  };
  try {
    await engine.inputs.addFrom(name, request);
    return await byName[name].run(request, call);
  } catch (error) {
    return (await import('../compute/memory.ts')).explainShortage(error);
  }
}

/** The files and folders that a request asks to be written. */
export function outputsOf(name: CallName, request: unknown): string[] {
  const { path, recipe, output } = Object(request) as Record<string, unknown>;
  const named = operations[name].writes ? [path, recipe] : [output];
  return named.filter((each) => typeof each === 'string');
}

/** Refuses a request that is wrong whatever the data. */
export async function checkRequest<Name extends CallName>(
  name: Name,
  request: RequestOf<Name>,
): Promise<void> {
  await byName[name].check?.(request);
}
