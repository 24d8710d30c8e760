import type { OpenOptions, Role } from '../../../protocol/dataset/dataset.ts';
import { InputError } from '../../../protocol/errors.ts';
import { listed, quoted } from '../../../protocol/words.ts';
import { describeColumn } from '../cells.ts';
import { withoutRemarks } from '../corpus/columns.ts';
import { isOneHot } from '../labels.ts';
import { pixelLayout } from '../pictures/pixels.ts';
import type { SourceColumn } from '../sources/piece.ts';
import type { Sources } from '../sources/sources.ts';
import { splitCalled } from '../sources/splits.ts';
import { asNumbers } from '../tasks/numbers.ts';
import { setFormOf } from '../tasks/set-form.ts';
import { GROUP_NAME, ID_NAME, LABEL_NAMES, plainName, SPLIT_NAME } from './column-names.ts';
import { guessInputs } from './guess-inputs.ts';
import { guessTarget, targetDoubts } from './guess-target.ts';
import { profileOf } from './profile.ts';
import { tokenTagColumns } from './token-tags.ts';

export function allowedRoles(column: SourceColumn): Role[] {
  switch (column.kind) {
    case 'vector': {
      const also: Role[] = pixelLayout(column.shape)
        ? ['image']
        : isOneHot(column) || asNumbers(column) || setFormOf(column)
          ? ['label']
          : [];
      return ['vector', ...also, 'ignore'];
    }
    case 'image':
      return ['image', 'ignore'];
    case 'number':
      return ['features', 'vector', 'label', 'score', 'id', 'group', 'ignore'];
    case 'text':
      return ['features', 'text', 'label', 'id', 'group', 'split', 'ignore'];
  }
}

/** By exact name, whatever the case, as a pattern with `*`, or as a list with commas. */
function findColumns(sources: Sources, wanted: string): SourceColumn[] {
  const { columns, name } = sources;
  const exact = columns.find((each) => each.name === wanted);
  if (exact) return [exact];
  const pattern = new RegExp(
    `^${wanted
      .trim()
      .replace(/[^\w*]/g, '\\$&')
      .replace(/\*+/g, '.*')}$`,
    'i',
  );
  const matching = columns.filter((each) => pattern.test(each.name));
  if (matching.length > 0) return matching;
  if (wanted.includes(',')) return wanted.split(',').flatMap((each) => findColumns(sources, each));
  const names = listed(
    columns.map((each) => each.name),
    12,
  );
  throw new InputError(`${name}: there is no column ${quoted(wanted)}. The columns are: ${names}.`);
}

/** The roles that say where a row belongs rather than what it is. */
function guessBookkeeping(column: SourceColumn): Role | undefined {
  if (column.role) return column.role === 'label' ? undefined : column.role;
  // The columns that an export adds beside corrected labels would give the label away.
  if (/^(original_label|label_origin)(_\d+)?$/.test(column.name)) return 'ignore';
  if (column.kind === 'vector' || column.kind === 'image') return undefined;
  const { filled, distinct, discrete, counts, first } = profileOf(column);
  const name = plainName(column);
  if (filled === 0) return 'ignore';
  if (SPLIT_NAME.test(name) && distinct <= 5 && splitCalled(String(first))) return 'split';
  if (LABEL_NAMES.some((pattern) => pattern.test(name)) || (column.fromLabelsFile && column.alone))
    return undefined;
  if ((ID_NAME.test(name) && discrete && distinct > 0.9 * filled) || (counts && column.named))
    return 'id';
  // A few values under such a name are a category, like a study's control group.
  const repeats = discrete && (name.endsWith('id') || distinct > 10);
  return repeats && GROUP_NAME.test(name)
    ? 'group'
    : repeats && ID_NAME.test(name) && distinct > 10
      ? 'ignore'
      : undefined;
}

function givenRoles(sources: Sources, options: OpenOptions): Map<SourceColumn, Role> {
  const assigned = new Map<SourceColumn, Role>();
  for (const { column: name, role: asked } of options.roles ?? []) {
    for (const column of findColumns(sources, name)) {
      const role = asked === 'features' && column.kind === 'vector' ? 'vector' : asked;
      if (!allowedRoles(column).includes(role)) {
        const hint =
          role === 'image' && column.kind === 'text'
            ? ' The files that it names were not found: open their folder together with the table.'
            : '';
        throw new InputError(
          `${column.file}, column ${quoted(column.name)}: it holds ${describeColumn(column)}, which cannot be the ${role}.${hint}`,
        );
      }
      assigned.set(column, role);
    }
  }
  return assigned;
}

export interface Roles {
  all: Map<SourceColumn, Role>;
  /** The columns whose role the curator gave. */
  chosen: Set<SourceColumn>;
  /** Where a guess is doubtful, or may surprise. */
  warnings: string[];
}

/** The roles that the curator gave, and a guess for every other column. */
export function assignRoles(sources: Sources, options: OpenOptions): Roles {
  const all = givenRoles(sources, options);
  const [chosen, given] = [new Set(all.keys()), [...all.values()]];
  const free = (): SourceColumn[] => sources.columns.filter((column) => !all.has(column));

  let hasSplit = given.includes('split');
  for (const column of free().reverse()) {
    const role =
      column === sources.splitColumn
        ? 'split'
        : (sources.unnested?.roles.get(column) ?? guessBookkeeping(column));
    if (role) all.set(column, role === 'split' && hasSplit ? 'ignore' : role);
    hasSplit ||= role === 'split';
  }
  const warnings: string[] = [];
  const tags = tokenTagColumns(sources.columns).filter((column) => !all.has(column));
  for (const column of tags) all.set(column, 'ignore');
  if (tags.length > 0) {
    warnings.push(
      `Not taken as the label, being a tag for each token rather than a class for each row: ${listed(tags.map(({ name }) => name))}.`,
    );
  }
  if (options.labelled !== false && !given.includes('label')) {
    const eligible = free().filter((column) => column !== sources.unnested?.response);
    const candidates = withoutRemarks(eligible, sources.columns);
    const label = guessTarget(candidates, sources.columns, options.task);
    for (const column of label) all.set(column, 'label');
    warnings.push(...targetDoubts(label, candidates, options.task));
  }
  for (const [column, role] of guessInputs(
    free(),
    sources.columns,
    given,
    options.onlyGivenInputs ?? false,
  ))
    all.set(column, role);
  return { all, chosen, warnings };
}
