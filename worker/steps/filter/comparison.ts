/** Compares two parts of a condition. */
import { sqlName, sqlText } from '../../../protocol/steps/expression.ts';
import type { StepContext } from '../step.ts';
import type { Term } from './functions.ts';
import type { SetReader } from './label.ts';
import { asNumber, asTruth, compare, type Reader } from './values.ts';

/** What the parts of one clause share. */
export interface Scope {
  context: StepContext;
  /** Ends the work with this cause. */
  refuse(cause: string): never;
  /** Collects the columns and measures that the clause reads, by how they are written. */
  named: Map<string, Reader>;
  /** Collects each text that a column is expected to equal. */
  expected: { term: Term; text: string }[];
}

export const COMPARISONS: Record<string, (order: number) => boolean> = {
  '=': (order) => order === 0,
  '!=': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

export function not({ read }: Term): Term {
  return {
    read(row) {
      const truth = asTruth(read(row));
      return truth === null ? null : !truth;
    },
  };
}

/** A set passes a test of one value if any of its names does. */
export function anyName(set: SetReader, test: (name: string, row: number) => boolean): Term {
  return { read: (row) => set.names(row)?.some((name) => test(name, row)) ?? null };
}

function comparedWithSet(op: string, term: Term, other: Term, scope: Scope): Term {
  const name = sqlName(term.name ?? '');
  if (op !== '=' && op !== '!=')
    scope.refuse(`${name} is a set, which has no order. To count, write count(${name}) ${op} 2.`);
  if (other.constant !== undefined) scope.expected.push({ term, text: String(other.constant) });
  const has = anyName(term.set as SetReader, (own, row) => compare(own, other.read(row)) === 0);
  return op === '=' ? has : not(has);
}

export function compared(op: string, left: Term, right: Term, scope: Scope): Term {
  const isEquality = op === '=' || op === '!=';
  for (const [term, other] of [
    [left, right],
    [right, left],
  ]) {
    const given = other.constant;
    if (given === null) scope.refuse('nothing equals null. Write "is null" or "is not null".');
    if (given === '' && isEquality)
      return { read: (row) => ((term.read(row) ?? '') === '') === (op === '=') };
    if (term.set) return comparedWithSet(op, term, other, scope);
    if (typeof given !== 'string' || !term.name) continue;
    const mayBeWord = term.column?.kind === 'number' && term.column.strays?.size;
    if (term.kind === 'number' && asNumber(given) === null && !mayBeWord)
      scope.refuse(`${sqlName(term.name)} holds numbers, and ${sqlText(given)} is none.`);
    if (isEquality && term.column) scope.expected.push({ term, text: given });
  }
  const holds = COMPARISONS[op];
  return {
    read(row) {
      const order = compare(left.read(row), right.read(row));
      return order === null ? null : holds(order);
    },
  };
}
