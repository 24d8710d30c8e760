import { realpath } from 'node:fs/promises';
import { basename } from 'node:path';
import type { EngineOptions } from '../protocol/calls/calls.ts';
import { withSavedRoles } from '../protocol/dataset/saved-roles.ts';
import { InputError } from '../protocol/errors.ts';
import { describeTrouble } from '../protocol/project/project-name.ts';
import { holdsWork } from '../server/projects/contents.ts';
import { historyFor } from '../server/projects/decisions.ts';
import { follow, isOtherData } from '../server/projects/follow.ts';
import { parseProject, readProjectText } from '../server/projects/format.ts';
import { canFollow, findSources } from '../server/projects/relink.ts';
import { openingOf, SourceWatch } from '../server/projects/sources.ts';
import { readDataset, type Curation, type Job } from '../worker/index.ts';
import { warn } from './terminal.ts';

/** The similarity threshold and the recorded run that Review was left with, if any. */
export async function savedReview(
  given: string,
): Promise<{ threshold?: number; dynamics?: string }> {
  const path = await realpath(given).catch(() => given);
  const { review, sources } = parseProject(path, await readProjectText(path)).view;
  return { threshold: review?.threshold, dynamics: sources?.dynamics };
}

/** A project's dataset with its edits. It takes no lock, since it writes nothing. */
export async function openProject(
  given: string,
  engine: EngineOptions,
  job: Job,
): Promise<Curation> {
  const path = await realpath(given).catch(() => given);
  const saved = parseProject(path, await readProjectText(path));
  const { sources, troubles } = await findSources(path, saved.sources);
  if (!canFollow(saved, troubles)) {
    throw new InputError(
      `${basename(path)}: ${describeTrouble(troubles[0])} Open the project in the window to put that right.`,
    );
  }

  const { paths, options } = openingOf({ sources, reading: saved.reading });
  const curation = readDataset(paths, engine);
  const insisting = withSavedRoles(options, saved.roles, (await curation.open(options, job)).roles);
  if (insisting) await curation.open(insisting, job);
  await new SourceWatch(sources).confirm({ paths, options });
  const { name, splits: rows, roles } = curation.summary;
  const found = { sources, reading: saved.reading, rows, roles };
  if (!saved.keys && holdsWork(saved) && isOtherData(saved, found))
    throw new InputError(`${basename(path)}: its files no longer read as the same rows.`);
  const { contents, notes } = await follow(name, saved, found, (request) =>
    curation.matchRows(request, job),
  );
  warn(notes);
  curation.edit({ history: historyFor(contents) });
  return curation;
}
