import type { OpenOptions, Role } from '../../protocol/dataset.ts';
import { InputError } from '../../protocol/errors.ts';
import { listed, quoted } from '../../protocol/words.ts';
import { describeColumn, profileOf } from './cells.ts';
import { isOneHot } from './labels.ts';
import type { SourceColumn, Sources } from './sources.ts';

/** What targets are commonly called, the surest names first. */
const LABEL_NAMES = [
  /^(class_?)?labels?(_?(name|id|text))?$/,
  /^(target|outcome|diagnosis|survived|species|churn|intent|sentiment)s?$/,
  /^(class(es)?|category|topic)(_?(name|id))?$/,
];
const ID_NAME = /^(id|idx|index|uuid|key|row|row_?(id|number)|unnamed:_\d+|.+_id)$/;
const SCORE_NAME = /^(scores?|difficulty|hardness|loss|el2n|aum|forgetting|grand)(_score)?$/;
const MOST_CATEGORIES = 100;

/** "PassengerId" and "Passenger ID" are both "passenger_id". */
function plainName({ name }: SourceColumn): string {
  const spaced = name.trim().replace(/([a-z])([A-Z])/g, '$1 $2');
  return spaced.toLowerCase().replace(/[\s.-]+/g, '_');
}

export function allowedRoles(column: SourceColumn): Role[] {
  switch (column.kind) {
    case 'vector':
      return isOneHot(column) ? ['vector', 'label', 'ignore'] : ['vector', 'ignore'];
    case 'number':
      return ['features', 'label', 'score', 'id', 'ignore'];
    case 'text':
      return ['features', 'label', 'id', 'ignore'];
  }
}

function couldBeClasses(column: SourceColumn): boolean {
  if (column.kind === 'vector') return isOneHot(column);
  const { filled, discrete } = profileOf(column);
  return filled > 0 && discrete;
}

/** Few values, each of them many times. */
function looksLikeClasses(column: SourceColumn): boolean {
  if (column.kind === 'vector') return isOneHot(column);
  const { filled, distinct, discrete } = profileOf(column);
  return discrete && distinct >= 2 && distinct <= Math.min(1000, Math.max(2, filled / 2));
}

function guessLabel(free: SourceColumn[], all: SourceColumn[]): SourceColumn | undefined {
  const inLabelsFile = free.filter((column) => column.fromLabelsFile);
  const candidates = inLabelsFile.length > 0 ? inLabelsFile : free;
  for (const pattern of LABEL_NAMES) {
    const named = candidates.find((each) => pattern.test(plainName(each)) && couldBeClasses(each));
    if (named) return named;
  }
  if (inLabelsFile.length > 0)
    return inLabelsFile.findLast(looksLikeClasses) ?? inLabelsFile.at(-1);
  if (all.length < 2 || all.some((column) => LABEL_NAMES[0].test(plainName(column)))) return;

  const classLike = (column: SourceColumn): boolean =>
    free.includes(column) && !ID_NAME.test(plainName(column)) && looksLikeClasses(column);
  const alone = all.find((column) => column.table.columns.length === 1 && classLike(column));
  const y = all.find((column) => plainName(column) === 'y' && classLike(column));
  // By custom a table's target is at one end; in a table of small integers that says nothing.
  const [first, last] = [all[0], all[all.length - 1]];
  const standsOut = (column: SourceColumn, neighbour: SourceColumn): boolean =>
    classLike(column) && (column.kind === 'text' || !looksLikeClasses(neighbour));
  const atEnd = standsOut(last, all[all.length - 2]) ? last : undefined;
  return (
    alone ?? y ?? atEnd ?? (!first.table.named && standsOut(first, all[1]) ? first : undefined)
  );
}

function guessRole(column: SourceColumn, hasVectors: boolean): Role {
  if (column.kind === 'vector') return column.fromLabelsFile ? 'ignore' : 'vector';
  const { filled, distinct, discrete } = profileOf(column);
  const name = plainName(column);
  if (filled === 0) return 'ignore';
  if (ID_NAME.test(name) && discrete && distinct > 0.9 * filled) return 'id';
  const isAside = hasVectors || column.fromLabelsFile;
  if (column.kind === 'number') {
    if (SCORE_NAME.test(name) || (isAside && !discrete)) return 'score';
    return isAside ? 'ignore' : 'features';
  }
  const isCategory = distinct <= MOST_CATEGORIES && distinct <= Math.max(2, filled / 2);
  return isCategory && !isAside ? 'features' : 'ignore';
}

/** By exact name, or else whatever the case. */
export function findColumn({ columns, name }: Sources, wanted: string): SourceColumn {
  const column =
    columns.find((each) => each.name === wanted) ??
    columns.find((each) => each.name.toLowerCase() === wanted.trim().toLowerCase());
  if (column) return column;
  const names = columns.map((each) => each.name);
  throw new InputError(
    `${name}: there is no column ${quoted(wanted)}. The columns are: ${listed(names, 12)}.`,
  );
}

/** The roles that the curator gave, and a guess for every other column. */
export function assignRoles(sources: Sources, options: OpenOptions): Map<SourceColumn, Role> {
  const assigned = new Map<SourceColumn, Role>();
  for (const { column: name, role } of options.roles ?? []) {
    const column = findColumn(sources, name);
    if (!allowedRoles(column).includes(role)) {
      throw new InputError(
        `${column.table.file}, column ${quoted(column.name)}: it holds ${describeColumn(column)}, which cannot be the ${role}.`,
      );
    }
    assigned.set(column, role);
  }
  const free = (): SourceColumn[] => sources.columns.filter((column) => !assigned.has(column));

  if (options.labelled !== false && ![...assigned.values()].includes('label')) {
    const label = guessLabel(free(), sources.columns);
    if (label) assigned.set(label, 'label');
  }
  const hasVectors = sources.columns.some(
    (column) =>
      column.kind === 'vector' && (assigned.get(column) ?? guessRole(column, true)) === 'vector',
  );
  for (const column of free()) assigned.set(column, guessRole(column, hasVectors));
  return assigned;
}
