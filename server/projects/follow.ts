/** Carries a project's work over to its data as that now reads. */
import { isDeepStrictEqual } from 'node:util';
import { rowsOf, withRows } from '../../protocol/dataset/edits.ts';
import type { RowMatch, StoredKeys } from '../../protocol/dataset/row-keys.ts';
import { packRows, unpackRows } from '../../protocol/dataset/row-set.ts';
import { InputError } from '../../protocol/errors.ts';
import type { ParameterValues } from '../../protocol/methods/parameters.ts';
import type { SourceChange, Work } from '../../protocol/project/project.ts';
import { counted } from '../../protocol/words.ts';
import { holdsWork, rowCountOf, type Contents } from './contents.ts';
import { asideCount, historyUnder, ownerOf, type LabelOwner } from './decisions.ts';
import { haveSameContent, readAlike } from './sources.ts';

/** What a project records of the reading of its data. */
export type Found = Pick<Contents, 'sources' | 'reading' | 'rows' | 'roles'>;

export interface Followed {
  contents: Contents;
  /** What the curator should be told, as sentences. */
  notes: string[];
}

export type Matcher = (request: { keys: StoredKeys; remember: number[] }) => Promise<RowMatch>;

/** Under other roles, features or rows the results are stale, and most of the view means nothing. */
export function outdated({ runs, comparisons, view }: Contents): Pick<Contents, keyof Work> {
  return {
    runs: runs.map((run) => ({ ...run, edits: null })),
    comparisons: comparisons.map((comparison) => ({ ...comparison, edits: null })),
    view: {
      select: view.select,
      sources: view.sources,
      trainer: view.trainer,
      cartography: view.cartography,
    },
  };
}

/** A recording knows rows only by their position, so it cannot follow them as decisions do. */
function withRecordingsOutdated(contents: Contents): Contents {
  const { sources } = contents.view;
  if (!sources) return contents;
  const recordings = sources.recordings.map((recording) => ({ ...recording, isOutdated: true }));
  return { ...contents, view: { ...contents.view, sources: { ...sources, recordings } } };
}

/** Target rows and pins are the only settings that name rows. */
function withMovedResults(contents: Contents, rows: Int32Array, rowCount: number): Contents {
  const moved = (list: Iterable<number>): number[] =>
    Array.from(list, (row) => rows[row] ?? -1).filter((row) => row >= 0);
  const settled = (values: ParameterValues = {}): ParameterValues =>
    values.targetRows ? { ...values, targetRows: moved(values.targetRows as number[]) } : values;
  const { runs, comparisons, view } = outdated(contents);
  const select = view.select && {
    ...view.select,
    parameters: Object.fromEntries(
      Object.entries(view.select.parameters).map(([id, values]) => [id, settled(values)]),
    ),
  };
  return {
    ...contents,
    runs: runs.map(({ run: { pins, parameters, ...run }, ...saved }) => ({
      ...saved,
      run: {
        ...run,
        parameters: settled(parameters),
        pins: pins && { in: moved(pins.in), out: moved(pins.out) },
      },
    })),
    comparisons: comparisons.map(({ trials, ...saved }) => ({
      ...saved,
      trials: trials.map(({ kept, ...trial }) => ({
        ...trial,
        kept: kept && packRows(moved(unpackRows(kept, rowCountOf(contents))), rowCount),
      })),
    })),
    view: { ...view, select },
  };
}

function describeChange(
  name: string,
  { counts: { added, changed, gone } }: SourceChange,
  aside: number,
): string {
  const parts = Object.entries({ new: added, changed, gone }).flatMap(([word, count]) =>
    count > 0 ? `${counted(count, 'row is', 'rows are')} ${word}` : [],
  );
  const rest =
    aside > 0
      ? `, and those on ${counted(aside, 'row')} are kept aside until the rows come back`
      : '';
  return `${name} has changed: ${parts.join(', ') || 'its rows are in another order'}. Your decisions have followed their rows${rest}.`;
}

/** `remember` is the earlier rows that edits name. Those that are gone are numbered after the others. */
function withMovedRows(
  name: string,
  before: Contents,
  found: Found,
  match: RowMatch,
  remember: number[],
): Followed {
  const [earlier, rowCount] = [rowCountOf(before), rowCountOf(found)];
  const [places, isKnown] = [match.rows.slice(), new Uint8Array(rowCount)];
  remember.filter((old) => places[old] < 0).forEach((old, at) => (places[old] = rowCount + at));
  for (const row of match.rows.subarray(0, earlier)) if (row >= 0) isKnown[row] = 1;
  const added = [...isKnown.keys()].filter((row) => !isKnown[row]);
  const counts = {
    added: added.length,
    changed: match.changed.length,
    gone: earlier - (rowCount - added.length),
  };
  const sourceChange = {
    added: packRows(added, rowCount),
    changed: packRows(match.changed, rowCount),
    counts,
  };
  const edits = before.history.edits.map((edit) =>
    withRows(edit, (rows) => rows.map((row) => places[row])),
  );
  const history = { ...before.history, edits };
  const contents = {
    ...withMovedResults(before, match.rows, rowCount),
    ...found,
    keys: match.keys,
    sourceChange,
    history,
  };
  return {
    contents,
    notes: holdsWork(contents) ? [describeChange(name, sourceChange, asideCount(contents))] : [],
  };
}

function withLabelsAside({ contents, notes }: Followed, earlier: LabelOwner): Followed {
  const { history, note } = historyUnder(contents, earlier);
  return { contents: { ...contents, history }, notes: note ? [...notes, note] : notes };
}

export function isOtherData(before: Contents, found: Found): boolean {
  return (
    !haveSameContent(before.sources, found.sources) || !isDeepStrictEqual(before.rows, found.rows)
  );
}

/** A project without keys is taken to have the same rows. Throws if none of its rows is there. */
export async function follow(
  name: string,
  before: Contents,
  found: Found,
  matchRows: Matcher,
): Promise<Followed> {
  if (!isOtherData(before, found) && readAlike(before.reading, found.reading))
    return { contents: { ...before, ...found }, notes: [] };
  const inPlace = { ...before, ...outdated(before), ...found };
  if (!before.keys) return withLabelsAside({ contents: inPlace, notes: [] }, ownerOf(before));

  const named = new Set<number>();
  for (const edit of before.history.edits) for (const row of rowsOf(edit)) named.add(row);
  const remember = [...named];
  const match = await matchRows({ keys: before.keys, remember });
  const rowCount = rowCountOf(before);
  const known = match.rows.reduce((sum, row) => sum + Number(row >= 0), 0);
  if (known === 0 && holdsWork(before)) {
    throw new InputError(
      `${name}: none of the rows that this project knows is there, so your work would not fit. The project has not been changed. Open the files themselves to begin another.`,
    );
  }
  const moved = withMovedRows(name, before, found, match, remember);
  const keptPlaces = match.rows.subarray(0, rowCount).every((row, old) => row === old);
  const isAsLong = rowCount === rowCountOf(found);
  // Held-out rows may be added, and labels corrected, without harm to a recording.
  if (!keptPlaces || !(isAsLong || before.rows.train === found.rows.train))
    moved.contents = withRecordingsOutdated(moved.contents);
  const stayed = isAsLong && match.changed.length === 0 && keptPlaces;
  const followed = stayed
    ? { contents: { ...moved.contents, sourceChange: before.sourceChange }, notes: [] }
    : moved;
  // A label column that has only been renamed leaves the rows' keys as they were.
  const isRenamed = match.lostColumns && match.changed.length < known / 2;
  return withLabelsAside(followed, { ...ownerOf(before), ...(isRenamed && { column: undefined }) });
}
