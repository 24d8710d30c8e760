/** Writes the project file, as docs/projects.md describes it. */
import { dirname, isAbsolute } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { SavedView } from '../../protocol/project/saved-view.ts';
import { version as winnowVersion } from '../../worker/compute/installation.ts';
import { holdsWork, type Contents } from './contents.ts';
import { FORMAT, VERSION } from './format.ts';
import { relativeTo, withPaths, type PathChange } from './paths.ts';

function linesOf(path: string, records: object[], placeOf: PathChange): string {
  const stored = (each: string): string =>
    isAbsolute(each) ? relativeTo(dirname(path), placeOf(each)) : each;
  return records
    .map((each) => `${JSON.stringify('edits' in each ? each : withPaths(each, stored))}\n`)
    .join('');
}

/** A project without work has nothing to find again, so it is spared the size of its keys. */
function keysOf(contents: Contents): Contents['keys'] {
  return holdsWork(contents) ? contents.keys : undefined;
}

function headOf({ sources, reading, rows, roles, sourceChange }: Contents): object {
  return { sources, reading, rows, roles, sourceChange };
}

/** The whole file. `placeOf` says where the project is to find each file that it names. */
export function projectText(path: string, contents: Contents, placeOf: PathChange): string {
  const [{ history, runs, comparisons, view }, keys] = [contents, keysOf(contents)];
  const head = { format: FORMAT, version: VERSION, winnow: winnowVersion, ...headOf(contents) };
  const records = [
    head,
    ...(keys ? [{ keys }] : []),
    { work: { runs, comparisons, view } },
    { from: 0, ...history },
  ];
  return linesOf(path, records, placeOf);
}

/**
 * The lines that turn a file of `before` into one of `after`; undefined if it has to be written
 * anew. What has not changed must be the same object in both.
 */
export function addedText(
  path: string,
  before: Contents,
  after: Contents,
  placeOf: PathChange,
): string | undefined {
  const parts = Object.keys({ ...before.view, ...after.view }) as (keyof SavedView)[];
  const hasLostParts = parts.some((part) => before.view[part] && !after.view[part]);
  if (
    hasLostParts ||
    keysOf(before) !== keysOf(after) ||
    !isDeepStrictEqual(headOf(before), headOf(after))
  )
    return undefined;

  const records: object[] = [];
  const [was, { edits, applied }] = [before.history, after.history];
  let from = 0;
  while (from < edits.length && edits[from] === was.edits[from]) from++;
  if (from < Math.max(edits.length, was.edits.length) || applied !== was.applied)
    records.push({ from, edits: edits.slice(from), applied });
  const ids = new Set([...after.runs, ...after.comparisons].map(({ id }) => id));
  const work = {
    runs: after.runs.filter((run) => !before.runs.includes(run)),
    comparisons: after.comparisons.filter((each) => !before.comparisons.includes(each)),
    removed: [...before.runs, ...before.comparisons].flatMap(({ id }) => (ids.has(id) ? [] : id)),
    view: Object.fromEntries(
      parts.flatMap((part) =>
        after.view[part] === before.view[part] ? [] : [[part, after.view[part]]],
      ),
    ),
  };
  if (Object.values(work).some((part) => Object.keys(part).length > 0)) records.push({ work });
  return linesOf(path, records, placeOf);
}
