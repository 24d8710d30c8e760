import { listed } from '../../../protocol/words.ts';
import type { Column } from '../../formats/table.ts';
import { cellText } from '../cells.ts';
import { plainName, PROMPT_NAMES, SOURCE_NAME, VERDICT_NAME } from '../roles/column-names.ts';
import { rearrange } from '../sources/rearrange.ts';
import type { Sources } from '../sources/sources.ts';
import { responseAmong, SAMPLED_ROWS, verdictAmong, type Nesting } from './nesting.ts';

/** Like records side by side, such as {"small": {"solution": …}, "large": {"solution": …}}. */
export function siblingsIn({ columns, rowCount, name: file }: Sources): Nesting | undefined {
  const inner = columns.filter(({ path = [] }) => path.length > 1);
  const nested = inner.filter(({ kind }) => kind === 'text');
  const hasVerdict = inner.some((column) => VERDICT_NAME.test(plainName(column)));
  const response = responseAmong(
    nested.map(({ path = [] }) => path[path.length - 1]),
    hasVerdict,
  );
  const all = nested
    .filter(({ path }) => path?.at(-1) === response)
    .map(({ path = [] }) => path.slice(0, -1));
  const parents = all.filter(
    (parent) =>
      parent.slice(0, -1).join() === all[0].slice(0, -1).join() &&
      !PROMPT_NAMES.some((name) => name.test(plainName({ name: '', path: parent }))),
  );
  if (!response || parents.length < 2) return undefined;
  const families = parents.map((parent) => {
    const own = inner.filter(({ path = [] }) => parent.every((key, at) => path[at] === key));
    return new Map(
      own.map((column) => [column.path?.slice(parent.length).join('.') ?? '', column]),
    );
  });
  const keys = parents.map((parent) => parent[parent.length - 1]);
  const fields = [...new Set(families.flatMap((family) => [...family.keys()]))];
  const stacked = (name: string): Column => ({
    ...rearrange(families.map((family) => ({ file, column: family.get(name), length: rowCount }))),
    name,
    path: undefined,
  });
  const keyColumn = (): Column[] =>
    fields.some((name) => SOURCE_NAME.test(plainName({ name })))
      ? []
      : [
          {
            kind: 'text',
            name: 'source',
            values: keys.flatMap((key) => new Array(rowCount).fill(key)),
          },
        ];
  const slotsOf = (row: number): number[] | undefined => {
    const slots = families.flatMap((family, at) =>
      cellText(family.get(response) as Column, row) ? [at * rowCount + row] : [],
    );
    return slots.length > 0 ? slots : undefined;
  };
  const cellsOf = (name: string): string[] =>
    families.flatMap((family) => {
      const column = family.get(name);
      const length = Math.min(rowCount, SAMPLED_ROWS);
      return column ? Array.from({ length }, (_, row) => cellText(column, row)) : [];
    });
  return {
    place: listed(keys, 4),
    holders: families.flatMap((family) => [...family.values()]),
    response,
    verdict: verdictAmong(fields, cellsOf),
    spread: async () => ({ columns: [...fields.map(stacked), ...keyColumn()], slotsOf }),
  };
}
