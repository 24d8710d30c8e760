/** Numbers and lists as every message, on either side of the wire, spells them. */

/** By hand, since loading Intl's number formats adds 30 ms to every command. */
export function formatCount(count: number): string {
  return count.toFixed(0).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** The value to so many significant digits. */
export function rounded(value: number, digits = 3): number {
  return Number(value.toPrecision(digits));
}

/** A share from 0 to 1 as "12.3%". */
export function percent(share: number, decimals = 1): string {
  return `${(100 * share).toFixed(decimals)}%`;
}

/** `counted(1200, 'row')` is "1,200 rows". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

/** "a, b, c and 4 more": a long list never floods a message. */
export function listed(items: readonly string[], most = 6): string {
  if (items.length <= most) return items.join(', ');
  return `${items.slice(0, most).join(', ')} and ${formatCount(items.length - most)} more`;
}

/** The curator's text inside a message: quoted, on one line, cut short. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** " (900 train, 100 test)", to follow a row count; empty when all rows are training rows. */
export function describeSplits(counts: Record<string, number>): string {
  const filled = Object.entries(counts).filter(([, count]) => count > 0);
  if (filled.length < 2) return '';
  return ` (${filled.map(([split, count]) => `${formatCount(count)} ${split}`).join(', ')})`;
}
