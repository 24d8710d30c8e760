import { savedTask } from '../../protocol/dataset/saved-roles.ts';
import { fingerprintOf } from '../../worker/dataset/sources/source-fingerprint.ts';
import type { Contents, Source } from './contents.ts';
import type { ProjectStore } from './project-store.ts';
import { asksFor, openingOf, partsOf, readingOf, type Opening } from './sources.ts';

/**
 * How to open a project on other files. Where one of them will not last and the project has a file
 * of the same content among those that are `present`, that one is read, so it is not copied again.
 */
export async function openingInstead(
  instead: Opening,
  saved: Contents,
  present: Source[],
  projectStore: ProjectStore,
): Promise<Opening> {
  const sources = [];
  for (const source of partsOf(instead)) {
    const found = projectStore.isFleeting(source.path) ? await fingerprintOf(source.path) : null;
    const same = present.find(
      ({ part, sha256 }) => part === source.part && sha256 === found?.sha256,
    );
    sources.push(same ?? source);
  }
  const { options } = instead;
  const gainsLabels = options.labelsFile && !saved.roles.label && !saved.reading.task;
  const kept = asksFor(saved.reading, options) && !gainsLabels ? savedTask(saved.reading) : null;
  return openingOf({ sources, reading: readingOf(options) }, options.task ?? kept);
}
