import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { DatasetHandle } from '../../protocol/calls/calls.ts';
import { SAMPLE, type OpenOptions } from '../../protocol/dataset/dataset.ts';
import { savedTask, taskToSave } from '../../protocol/dataset/saved-roles.ts';
import type { LabelledTask } from '../../protocol/dataset/tasks.ts';
import { InputError } from '../../protocol/errors.ts';
import { Job } from '../../worker/compute/job.ts';
import {
  fingerprintOf,
  type SourceFingerprint,
} from '../../worker/dataset/sources/source-fingerprint.ts';
import type { Reading, Source } from './contents.ts';
import { settledPath } from './settled-path.ts';

export type Opening = Pick<DatasetHandle, 'paths' | 'options'>;

type Part = Pick<Source, 'path' | 'part'>;

export function partsOf({ paths, options }: Opening): Part[] {
  const isSample = paths.length === 1 && paths[0] === SAMPLE;
  const as = (part: Source['part'], given: string | string[] = []): Part[] =>
    [given].flat().map((path) => ({ path: settledPath(path), part }));
  return [
    ...(isSample ? [{ path: SAMPLE, part: 'data' } as const] : as('data', paths)),
    ...as('labels', options.labelsFile),
    ...as('validation', options.validationFiles),
    ...as('test', options.testFiles),
    ...as('test-labels', options.testLabelsFile),
  ];
}

export function readingOf(options: OpenOptions): Reading {
  const { labelsFile, validationFiles, testFiles, testLabelsFile, task, ...rest } = options;
  const reading = taskToSave(task) ? { ...rest, task } : rest;
  const { encoder } = reading;
  return encoder && existsSync(encoder) ? { ...reading, encoder: settledPath(encoder) } : reading;
}

/** The files and options that a project's dataset is opened with. `task` null: it is guessed. */
export function openingOf(
  { sources, reading }: { sources: Part[]; reading: Reading },
  task: LabelledTask | null = savedTask(reading),
): Opening {
  const of = (wanted: Source['part']): string[] =>
    sources.filter(({ part }) => part === wanted).map(({ path }) => path);
  const files = {
    labelsFile: of('labels').at(0),
    validationFiles: of('validation'),
    testFiles: of('test'),
    testLabelsFile: of('test-labels').at(0),
  };
  return { paths: of('data'), options: { ...reading, ...files, ...(task && { task }) } };
}

export function contentOf(sources: Source[]): string {
  return sources.map(({ part, sha256 }) => part + sha256).join();
}

export function haveSameContent(sources: Source[], others: Source[]): boolean {
  return contentOf(sources) === contentOf(others);
}

/** The command line spells out defaults that the window leaves out. */
export function readAlike(reading: Reading, other: Reading): boolean {
  const plain = (given: Reading): unknown =>
    JSON.parse(JSON.stringify({ roles: [], labelled: true, onlyGivenInputs: false, ...given }));
  return isDeepStrictEqual(plain(reading), plain(other));
}

/** Whether `options` ask for what a project has saved. They may leave the task to it. */
export function asksFor(saved: Reading, options: OpenOptions): boolean {
  return readAlike(saved, readingOf({ ...options, task: options.task ?? saved.task }));
}

/** What a dataset's files held when its worker first read them. */
export class SourceWatch {
  private readonly first = new Map<string, Promise<SourceFingerprint | null>>();
  private readonly job = new Job();

  constructor(known: Source[] = []) {
    for (const source of known) this.first.set(source.path, Promise.resolve(source));
  }

  /** To be called before the worker reads. The hashes are taken while it does. */
  begin(opening: Opening): void {
    for (const { path } of partsOf(opening)) {
      if (this.first.has(path)) continue;
      // What is wrong with a file is for the worker to say.
      this.first.set(
        path,
        fingerprintOf(path, null, this.job).catch(() => null),
      );
    }
  }

  /** Throws if a file is no longer what it was. */
  async confirm(opening: Opening): Promise<Source[]> {
    const sources: Source[] = [];
    for (const { path, part } of partsOf(opening)) {
      const first = await this.first.get(path);
      const now = await fingerprintOf(path, first, this.job);
      if (!now || now.sha256 !== first?.sha256) {
        throw new InputError(
          `${basename(path)} has changed or moved since it was read. Your work is saved: close the project and open it again.`,
        );
      }
      this.first.set(path, Promise.resolve(now));
      sources.push({ path, part, ...now });
    }
    return sources;
  }

  end(): void {
    this.job.cancel();
  }
}
