const PLAIN = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
/** Thousands, and then any fraction: 1,234.5, 1 234,5 or 1.234,5. A lone 1.234 is a fraction. */
const GROUPED = /^([-+]?[1-9]\d{0,2}([,.'’_\s])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/;

/**
 * A number as people type it, or NaN. A comma before three digits groups thousands, as it does in
 * the numbers that Winnow shows, unless that would exceed `most`. Any other is a decimal mark.
 */
export function parseNumber(typed: string, most = Infinity): number {
  const text = typed.trim().replace('−', '-');
  if (PLAIN.test(text)) return Number(text);
  const [, whole, , fraction = '0'] = GROUPED.exec(text) ?? [];
  const grouped = whole ? Number(`${whole.replace(/[^-\d]/g, '')}.${fraction}`) : NaN;
  const decimal = text.replace(',', '.');
  return grouped <= most || !PLAIN.test(decimal) ? grouped : Number(decimal);
}
