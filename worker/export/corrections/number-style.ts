/** Spells a number as a column's other cells are spelled, such as "1.234,50 €". */
import { parseNumber, tidy, type DecimalMark } from '../../formats/csv/cells.ts';

/** What stands before the digits, the digits with their marks, and what follows them. */
const PARTS = /^[-+−]?([[$€£¥₹\s]*)[-+−]?([\d.,].*?)([\s$€£¥₹%\]]*)$/;

export interface WrittenNumber {
  cell: string;
  value: number;
}

/** The mark under which more of the cells have their values; undefined if they do not tell. */
function markOf(written: WrittenNumber[]): DecimalMark | undefined {
  const [points, commas] = (['.', ','] as const).map(
    (mark) =>
      written.filter(({ cell, value }) => {
        const size = Math.abs(value);
        // A wide table's numbers have been read as float32.
        return Math.abs(parseNumber(cell, mark) - size) <= 1e-6 * size;
      }).length,
  );
  return points === commas ? undefined : points > commas ? '.' : ',';
}

/** No digit of the number is ever dropped. `usual` is the mark for cells that show none. */
export function numberSpeller(
  models: WrittenNumber[],
  usual: DecimalMark = '.',
): (number: string) => string {
  const parted = models.flatMap(({ cell, value }) => {
    const [, before, digits, after] = PARTS.exec(tidy(cell)) ?? [];
    return digits ? { before, cell: digits, after, value } : [];
  });
  const mark = markOf(parted) ?? usual;
  const halves = parted.filter(({ cell }) => !/e/i.test(cell)).map(({ cell }) => cell.split(mark));
  const group = halves.map(([whole]) => /\d(\D)\d{3}/.exec(whole)?.[1]).find(Boolean) ?? '';
  // Only a closing zero shows that the places are fixed.
  const places = Math.max(0, ...halves.map(([, part = '']) => (/0$/.test(part) ? part.length : 0)));
  const { before = '', after = '' } = parted.at(0) ?? {};

  return (number) => {
    const [, sign, whole, part = '', power = ''] =
      /^(-?)(\d+)(?:\.(\d+))?(e.*)?$/.exec(number) ?? [];
    const fraction = power ? part : part.padEnd(places, '0');
    const digits = whole.replace(/\B(?=(\d{3})+$)/g, group) + (fraction && mark + fraction) + power;
    return (before.startsWith('[') ? before + sign : sign + before) + digits + after;
  };
}
