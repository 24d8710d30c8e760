import { listed, quoted } from '../../../protocol/words.ts';
import { LineFault, printedNumber } from '../arrays/lines.ts';
import type { Column } from '../table.ts';
import { detached } from '../text.ts';
import type { Attribute } from './attribute.ts';
import { isoTimes } from './dates.ts';
import type { Field } from './fields.ts';

/** Float32 holds every integer up to here. */
const FLOAT32_EXACT = 2 ** 24;

/** A row that is never set holds what a sparse row omits: zero, or the first declared class. */
export interface Builder {
  set(row: number, field: Field): void;
  finish(name: string, warn: (sentence: string) => void): Column;
}

export function builderOf(attribute: Attribute, rowCount: number, compact: boolean): Builder {
  if (attribute.type === 'numeric') return numbers(attribute.name, rowCount, compact);
  if (attribute.type === 'nominal') return classes(attribute.name, rowCount, attribute.classes);
  return texts(rowCount, attribute.type === 'date' ? attribute.pattern : undefined);
}

function numbers(attribute: string, rowCount: number, compact: boolean): Builder {
  let values = compact ? new Float32Array(rowCount) : new Float64Array(rowCount);
  return {
    set(row, field) {
      const value = field === null ? NaN : printedNumber(field);
      if (value === undefined) {
        throw new LineFault(`${quoted(attribute)} is numeric, but holds ${quoted(field ?? '')}.`);
      }
      if (Math.abs(value) > FLOAT32_EXACT && values instanceof Float32Array) {
        values = new Float64Array(values);
      }
      values[row] = value;
    },
    finish: (name) => ({ kind: 'number', name, values }),
  };
}

function classes(attribute: string, rowCount: number, declared: string[]): Builder {
  const tidy = (text: string): string => text.trim().normalize();
  const names = declared.map((text) => detached(tidy(text)));
  const known = new Map(names.map((text) => [text, text]));
  const values = new Array<string | null>(rowCount).fill(names[0] || null);
  return {
    set(row, field) {
      const value = field === null ? null : (known.get(field) ?? known.get(tidy(field)));
      if (value === undefined) {
        throw new LineFault(
          `${quoted(field ?? '')} is not among the values declared for ${quoted(attribute)}: ` +
            `${listed(names.map(quoted))}.`,
        );
      }
      values[row] = value || null;
    },
    finish: (name) => ({ kind: 'text', name, values }),
  };
}

function texts(rowCount: number, datePattern: string | undefined): Builder {
  const values = new Array<string | null>(rowCount).fill(null);
  return {
    set(row, field) {
      values[row] = field ? detached(field).normalize() : null;
    },
    finish(name, warn) {
      if (datePattern === undefined) return { kind: 'text', name, values };
      const times = isoTimes(values, datePattern);
      if (times) return { kind: 'text', name, values: times, spells: 'time' };
      warn(
        `${quoted(name)} could not be read as dates like ${quoted(datePattern)}, so it is text.`,
      );
      return { kind: 'text', name, values };
    },
  };
}
