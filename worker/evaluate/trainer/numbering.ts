/** The numbers by which the curator's own code knows classes and rows. */
import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import type { Edited } from '../../features/edited.ts';

const WHOLE_NUMBER = /^-?\d{1,15}$/;

export interface ClassNumbering {
  classes: string[];
  /** For a class's name, or for undefined where a row has none. */
  numberOf(name: string | undefined): number;
}

/**
 * Labels that are whole numbers stand for themselves, and a Hugging Face ClassLabel keeps its
 * numbers. Other names are counted in sorted order, as ImageFolder and LabelEncoder count them.
 * Classes that edits have added come after the source's.
 */
export function classNumberingOf({ original, dataset }: Edited): ClassNumbering {
  const [given, { classNames }] = [original.dataset.labels.classNames, dataset.labels];
  const stored = dataset.sources.stack?.[0]?.classOrders?.get(dataset.label ?? '');
  const areNumbers = !stored && given.length > 0 && given.every((name) => WHOLE_NUMBER.test(name));
  const areNumeric = given.every((name) => !Number.isNaN(Number(name)));
  const first =
    stored?.map((name) => name.trim().normalize()) ?? (areNumeric ? given : given.toSorted());
  const classes = [...new Set([...first, ...classNames])];
  const spelled = areNumbers ? classes.filter((name) => WHOLE_NUMBER.test(name)) : [];
  const numbers = new Map(spelled.map((name) => [name, Number(name)]));
  let next = [...numbers.values()].reduce((most, number) => Math.max(most, number + 1), 0);
  for (const name of classes) if (!numbers.has(name)) numbers.set(name, next++);
  return { classes, numberOf: (name) => numbers.get(name as string) ?? UNLABELLED };
}

/**
 * Training rows come first in a dataset, so their source rows suit the training file as they are. A
 * split that came from files of its own is counted from 0 too. One that a column marks is not.
 */
export function rowsInOwnSplit({ sources, splitOfRow }: Dataset, rows: Int32Array): Int32Array {
  const names = sources.splitColumn?.values as string[] | undefined;
  if (!names || rows.length === 0 || splitOfRow[rows[0]] === 0) return rows;
  const first = names.indexOf(names[rows[0]]);
  return rows.map((row) => row - first);
}
