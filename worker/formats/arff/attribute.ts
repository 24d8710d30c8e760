import { quoted } from '../../../protocol/words.ts';
import { LineFault } from '../arrays/lines.ts';
import { detached } from '../text.ts';
import { fieldOf, splitFields, takeWord, withoutComment } from './fields.ts';

const DEFAULT_DATE = "yyyy-MM-dd'T'HH:mm:ss";

export type Attribute = { name: string } & (
  | { type: 'numeric' | 'string' }
  | { type: 'nominal'; classes: string[] }
  | { type: 'date'; pattern: string }
);

/** Parses what follows `@attribute`. */
export function parseAttribute(declaration: string): Attribute {
  const [written, rest] = takeWord(withoutComment(declaration));
  const name = detached(written ?? '');
  if (rest.startsWith('{')) {
    if (!rest.endsWith('}')) throw new LineFault(`the values of ${quoted(name)} lack their "}".`);
    const classes = splitFields(rest.slice(1, -1), ',').map((piece) => fieldOf(piece));
    return { name, type: 'nominal', classes: classes.filter((value) => value !== null) };
  }
  const type = /^[a-z]*/i.exec(rest)?.[0].toLowerCase() ?? '';
  if (['numeric', 'real', 'integer'].includes(type)) return { name, type: 'numeric' };
  if (type === 'string') return { name, type };
  if (type === 'date') {
    return { name, type, pattern: fieldOf(rest.slice(type.length)) ?? DEFAULT_DATE };
  }
  throw new LineFault(
    type === 'relational'
      ? `${quoted(name)} is relational: it holds a table in each row. Flatten it in Weka with ` +
          'the MultiInstanceToPropositional filter.'
      : `the type of ${quoted(name)} is ${quoted(rest)}, not numeric, string, date or {a,b}.`,
  );
}
