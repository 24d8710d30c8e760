import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import type { SourceTrouble } from '../../protocol/project/project.ts';
import { fingerprintOf } from '../../worker/dataset/sources/source-fingerprint.ts';
import { holdsWork, type Contents, type Source } from './contents.ts';
import { settledPath } from './settled-path.ts';

export interface Search {
  /** As they now are, and where. A missing one stays as it was. */
  sources: Source[];
  troubles: SourceTrouble[];
}

/** The curator may point to a source, or to the folder that it is in. */
function placeOf({ path, isFolder }: Source, given: string): string {
  const isDirectory = (at: string): boolean => existsSync(at) && statSync(at).isDirectory();
  const place = settledPath(given);
  if (!isDirectory(place)) return place;
  const inside = join(place, basename(path));
  return !isFolder || (basename(place) !== basename(path) && isDirectory(inside)) ? inside : place;
}

/**
 * Finds a project's sources: where the curator says, else where they were. One that is not there is
 * also looked for beside the project, and beside any other that has been located; a file found that
 * way is taken only if its content is the same.
 */
export async function findSources(
  projectPath: string,
  saved: Source[],
  located: Record<string, string> = {},
): Promise<Search> {
  const places = saved.map((source, position) =>
    located[position] ? placeOf(source, located[position]) : undefined,
  );
  const guessesFor = ({ path }: Source): string[] => [
    join(dirname(projectPath), basename(path)),
    ...saved.flatMap((other, position) =>
      places[position] ? join(dirname(places[position]), relative(dirname(other.path), path)) : [],
    ),
  ];
  const look = async (source: Source, path: string): Promise<Source | undefined> => {
    const found = await fingerprintOf(path, source);
    return found ? { ...source, ...found, path } : undefined;
  };

  const search: Search = { sources: [], troubles: [] };
  for (const [position, source] of saved.entries()) {
    const expected = places[position] ?? source.path;
    let found = await look(source, expected);
    for (const guess of located[position] ? [] : guessesFor(source)) {
      const other = found ? undefined : await look(source, guess);
      if (other?.sha256 === source.sha256) found = other;
    }
    search.sources.push(found ?? source);
    if (found?.sha256 === source.sha256) continue;
    const state = found ? 'changed' : 'missing';
    search.troubles.push({ position, path: expected, isFolder: source.isFolder, state });
  }
  return search;
}

/** Whether a project opens despite these. One that holds work needs row keys to follow a change. */
export function canFollow(saved: Contents, troubles: SourceTrouble[]): boolean {
  return troubles.every(({ state }) => state === 'changed' && (saved.keys || !holdsWork(saved)));
}
