import { listed, quoted } from '../../../protocol/words.ts';
import { parseNumber, type DecimalMark } from './cells.ts';
import type { NumberBuilder } from './number-builder.ts';
import { NO_SEPARATOR } from './records.ts';

interface Evidence {
  points: number;
  commas: number;
}

/** The mark that the cells prove, unless they prove none or both. */
function provenBy({ points, commas }: Evidence): DecimalMark | undefined {
  if (points > 0 === commas > 0) return undefined;
  return points > 0 ? '.' : ',';
}

/** Whether this is one of the warnings below, and is about no other column. */
export function isAboutCommasIn(name: string, warning: string): boolean {
  return ['can be read two ways', 'were read as decimal marks'].some((words) =>
    warning.includes(` in ${quoted(name)} ${words}`),
  );
}

export interface DecimalMarks {
  marks: Map<NumberBuilder, DecimalMark>;
  warnings: string[];
}

/**
 * Settles the columns that hold cells like 1.234 or 1,234: by their other cells, else by the other
 * columns, else by custom, with a warning. `columns` maps each numeric column to its name.
 */
export function settleDecimalMarks(
  file: string,
  separator: string,
  columns: Map<NumberBuilder, string>,
): DecimalMarks {
  const whole = { points: 0, commas: 0 };
  for (const { points, commas } of columns.keys()) {
    whole.points += points;
    whole.commas += commas;
  }

  const marks = new Map<NumberBuilder, DecimalMark>();
  const guessed: { name: string; cell: string; mark: DecimalMark }[] = [];
  const surprising: string[] = [];
  for (const [column, name] of columns) {
    const cell = column.ambiguous;
    const commasUnusual = separator === ',' || separator === NO_SEPARATOR || whole.points > 0;
    if (column.commas > 0 && commasUnusual) surprising.push(quoted(name));
    if (cell === undefined) continue;
    const proven = provenBy(column) ?? provenBy(whole);
    const mark = proven ?? (separator === ';' && cell.includes(',') ? ',' : '.');
    marks.set(column, mark);
    // Software that separates fields by commas writes decimal points.
    if (!proven && !(separator === ',' && cell.includes('.'))) guessed.push({ name, cell, mark });
  }

  const warnings: string[] = [];
  if (guessed.length > 0) {
    const [{ cell, mark }] = guessed;
    const other = mark === '.' ? ',' : '.';
    warnings.push(
      `${file}: numbers in ${listed(guessed.map(({ name }) => quoted(name)))} can be read two ` +
        `ways. ${quoted(cell)} was read as ${parseNumber(cell, mark)}; ` +
        `if it means ${parseNumber(cell, other)}, pass --decimal "${other}".`,
    );
  }
  if (surprising.length > 0) {
    warnings.push(
      `${file}: commas in ${listed(surprising)} were read as decimal marks, so 1,5 is 1.5. ` +
        'If they are not, pass --decimal ".".',
    );
  }
  return { marks, warnings };
}
