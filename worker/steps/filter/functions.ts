/** The functions that a filter can call. */
import { filterRows } from '../../dataset/filter/filter.ts';
import { folded } from '../../dataset/filter/text.ts';
import { spokenText } from '../../dataset/texts.ts';
import type { StepContext } from '../step.ts';
import { measuredOnce, scoreReader, textMeasures } from './measures.ts';
import type { Named } from './names.ts';
import { asNumber, type Reader, type Value } from './values.ts';

/** A part of a condition, ready to be read for any row. */
export interface Term extends Partial<Omit<Named, 'read'>> {
  read: Reader;
  /** Set for a value that is written out. */
  constant?: Value;
}

interface FilterFunction {
  usage: string;
  /** Undefined where the arguments do not fit. */
  reader(terms: Term[], context: StepContext): Promise<Reader | undefined> | Reader | undefined;
}

function isText({ constant }: Term): boolean {
  return typeof constant === 'string';
}

function ofOne(usage: string, change: (value: NonNullable<Value>) => Value): FilterFunction {
  return {
    usage,
    reader: ([term, ...more]) =>
      term && more.length === 0
        ? (row) => {
            const value = term.read(row);
            return value === null ? null : change(value);
          }
        : undefined,
  };
}

function ofText(name: string, measureName = name): FilterFunction {
  return {
    usage: `${name}(column)`,
    async reader([term, ...more], { dataset }) {
      if (!term || more.length > 0) return undefined;
      const [measure, { column }] = [await textMeasures[measureName](), term];
      // The label is no column of the source's, and a step may have changed it.
      if (!column || !dataset.sources.columns.includes(column as never))
        return (row) => measure(String(term.read(row) ?? ''));
      const read: Reader = (row) => measure(spokenText([column], row));
      return measuredOnce(dataset, `${measureName}(${column.name})`, read);
    },
  };
}

export const functions: Record<string, FilterFunction> = {
  words: ofText('words'),
  characters: ofText('characters'),
  length: ofText('length', 'characters'),
  language: ofText('language'),
  lower: ofOne('lower(column)', (value) => String(value).toLowerCase()),
  upper: ofOne('upper(column)', (value) => String(value).toUpperCase()),
  trim: ofOne('trim(column)', (value) => String(value).trim()),
  abs: ofOne('abs(column)', (value) => (asNumber(value) === null ? null : Math.abs(Number(value)))),
  coalesce: {
    usage: "coalesce(column, 'if empty')",
    reader: (terms) => (row) => terms.reduce((found: Value, { read }) => found ?? read(row), null),
  },
  count: {
    usage: "count(label) or count(label, 'name'), where a row has several labels or boxes",
    reader([term, named, ...more]) {
      const set = term?.set;
      if (!set || more.length > 0 || (named && named.constant === undefined)) return undefined;
      return (row) => set.count(row, named && String(named.constant));
    },
  },
  contains: {
    usage: "contains(column, 'text')",
    async reader([term, part, ...more], { workspace, job }) {
      if (!part || !isText(part) || more.length > 0) return undefined;
      const contains = String(part.constant);
      if (!term.column || !workspace.edited.dataset.sources.columns.includes(term.column as never))
        return (row) => folded(String(term.read(row) ?? '')).includes(folded(contains));
      const filter = { text: '', columns: [{ column: term.column.name, contains }] };
      const passes = await filterRows(workspace.edited.dataset, filter, job);
      return (row) => passes[row] === 1;
    },
  },
  search: {
    usage: "search('words')",
    async reader([term, ...more], { workspace, job }) {
      if (!term || !isText(term) || more.length > 0) return undefined;
      const filter = { text: String(term.constant), columns: [] };
      const passes = await filterRows(workspace.edited.dataset, filter, job);
      return (row) => passes[row] === 1;
    },
  },
  score: {
    usage: "score('el2n') or score('auto', 'Difficulty')",
    reader(terms, context) {
      if (terms.length === 0 || terms.length > 2 || !terms.every(isText)) return undefined;
      const [method, name] = terms.map(({ constant }) => String(constant));
      return scoreReader(context, method, name);
    },
  },
};
