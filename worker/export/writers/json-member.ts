import { Parser } from '../../formats/records/json/parser.ts';

/** Where a member's value starts and ends in a record of standard JSON. The last namesake counts. */
function spanOf(record: string, wanted: string): [number, number] | undefined {
  if (!record.startsWith('{')) return undefined;
  const parser = new Parser(record);
  let span: [number, number] | undefined;
  for (let more = parser.open('}'); more; more = parser.next('}')) {
    const key = parser.key();
    parser.peek();
    const start = parser.at;
    parser.value();
    if (key.normalize() === wanted.normalize()) span = [start, parser.at];
  }
  return span;
}

/** The value that `path` leads to, as the record spells it. */
export function memberAt(record: string, [key, ...rest]: string[]): string | undefined {
  const span = spanOf(record, key);
  const value = span && record.slice(...span);
  return value && rest.length > 0 ? memberAt(value, rest) : value;
}

/** The record with the JSON `value` at `path`, and every other character as it was. */
export function withMember(record: string, [key, ...rest]: string[], value: string): string {
  const inner = (old: string): string => (rest.length > 0 ? withMember(old, rest, value) : value);
  const span = spanOf(record, key);
  if (span) return record.slice(0, span[0]) + inner(record.slice(...span)) + record.slice(span[1]);
  const member = `${JSON.stringify(key)}:${inner('{}')}`;
  return /^\{\s*"/.test(record) ? `${record.slice(0, -1)},${member}}` : `{${member}}`;
}
