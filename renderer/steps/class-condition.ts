import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { sqlAmong, sqlName } from '../../protocol/steps/expression.ts';
import { EMPTY_SET, type RowLabels } from '../labels/row-labels.ts';

/** Ranges that touch are joined. */
function rangeClauses(name: string, { classes }: RowLabels, chosen: ReadonlySet<number>): string[] {
  return [...classes.keys()]
    .filter((range) => chosen.has(range) && (range === 0 || !chosen.has(range - 1)))
    .map((first) => {
      let next = first;
      while (chosen.has(next)) next++;
      const [low, high] = [classes[first].from, classes[next]?.from];
      const bounds = [
        low !== undefined && `${name} >= ${low}`,
        high !== undefined && `${name} < ${high}`,
      ];
      return bounds.filter(Boolean).join(' and ') || `${name} is not null`;
    });
}

/** Holds for the rows that count under any of the `chosen` classes. */
export function classCondition(column: string, of: RowLabels, chosen: ReadonlySet<number>): string {
  const [name, isNumber] = [sqlName(column), of.values?.task === 'regression'];
  const named = [...chosen].filter((label) => label === UNLABELLED || (!isNumber && label >= 0));
  const names = named.map((label) => of.classes[label]?.name ?? '');
  const clauses = [
    ...(isNumber ? rangeClauses(name, of, chosen) : []),
    ...(names.length > 0 ? [sqlAmong(column, names)] : []),
    ...(chosen.has(EMPTY_SET) ? [`count(${name}) = 0`] : []),
  ];
  return clauses.length > 1 ? `(${clauses.join(' or ')})` : (clauses.at(0) ?? 'false');
}
