export type DecimalMark = '.' | ',';

/** What pandas reads as missing, except "None", which is often the name of a class. */
const missingAnywhere = new Set([
  ...['', 'NA', 'N/A', 'n/a', '<NA>', '#NA', '#N/A', '#N/A N/A', 'NULL', 'null'],
  ...['NaN', 'nan', '-NaN', '-nan', '1.#IND', '-1.#IND', '1.#QNAN', '-1.#QNAN'],
]);

const missingAmongNumbers = /^(none|null|nil|missing|[+-]?nan|n\.?a\.?|n\/a|\\n|[?.–—]|-{1,3})$/i;

const LONGEST_FORMATTED = 40;

/** A cell without its padding, nor the quotes that padding hid from the parser. */
export function tidy(cell: string): string {
  let text = cell.trim();
  while (text.endsWith('\0')) text = text.slice(0, -1);
  const hidden = cell.startsWith(' ') && text.startsWith('"') && /^"[^"]*"$/.test(text);
  return hidden ? text.slice(1, -1).trim() : text;
}

export function isMissing(text: string): boolean {
  return text.length <= 8 && missingAnywhere.has(text);
}

/** Spellings such as "?" and "none": a gap among numbers, but a value among words. */
export function isPlaceholder(text: string): boolean {
  return missingAmongNumbers.test(text);
}

/** A number written with `mark`: its integer part, grouped or not, its fraction and exponent. */
function grammar(mark: DecimalMark): RegExp {
  const group = `[${mark === '.' ? ',' : '.'}'’ \u00a0\u2009\u202f]`;
  const grouped = `[1-9]\\d{0,2}(?:${group}\\d{3})+|[1-9]\\d?(?:${group}\\d\\d)+${group}\\d{3}`;
  const integer = mark === '.' ? `${grouped}|\\d*` : `[1-9]\\d{0,2}(?:${group}\\d{3})+|\\d*`;
  // "1." is how NumPy prints a float, while "1," is never a number.
  const fraction = mark === '.' ? '\\.(\\d*)' : ',(\\d+)';
  return new RegExp(
    `^([-+−–]?)(?=[${mark}]?\\d)(${integer})(?:${fraction})?(?:e([-+−]?\\d+))?$`,
    'i',
  );
}

const grammars = { '.': grammar('.'), ',': grammar(',') };

/** Undoes spreadsheet formats: full-width digits, $5, 5 %, and (1.50) or 1.50- for a negative. */
function unformatted(text: string): string {
  if (text.length > LONGEST_FORMATTED) return text;
  return text
    .replace(/[＋-９]/g, (wide) => wide.normalize('NFKC'))
    .replace(/^\((.+[.,].+)\)$|^(.+[.,].+)-$/, '-$1$2')
    .replace(/^([-+−]?)[$€£¥₹]\s?|\s?[$€£¥₹%]$/, '$1');
}

/** The value of tidy `text` if the decimal mark is `mark`, or NaN. */
export function parseNumber(text: string, mark: DecimalMark): number {
  const parts = grammars[mark].exec(text) ?? grammars[mark].exec(unformatted(text));
  if (!parts) {
    if (!/^[-+−]?(inf|infinity|∞)$/i.test(text)) return NaN;
    return /^[-−]/.test(text) ? -Infinity : Infinity;
  }
  const [, sign, integer, fraction = '', exponent = '0'] = parts;
  const size = Number(`${integer.replace(/\D/g, '')}.${fraction}e${exponent.replace('−', '-')}`);
  return sign === '' || sign === '+' ? size : -size;
}

export type CellKind = 'missing' | 'number' | 'word';

export function kindOf(text: string): CellKind {
  if (isMissing(text) || isPlaceholder(text)) return 'missing';
  const neither = Number.isNaN(parseNumber(text, '.')) && Number.isNaN(parseNumber(text, ','));
  return neither ? 'word' : 'number';
}

/** The share of numbers among the tidy `cells` that are not missing; NaN if all are. */
export function numberShare(cells: readonly string[]): number {
  const kinds = cells.map(kindOf).filter((kind) => kind !== 'missing');
  return kinds.filter((kind) => kind === 'number').length / kinds.length;
}
