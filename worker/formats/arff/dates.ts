const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const LONGEST_PATTERN = 64;

/**
 * Rewrites times in a Java SimpleDateFormat `pattern` as ISO 8601. Undefined if any does not fit,
 * or if the pattern leaves the moment open, as a two-digit year or a zone's name does.
 */
export function isoTimes(texts: (string | null)[], pattern: string): (string | null)[] | undefined {
  const expression = expressionOf(pattern);
  if (!expression) return undefined;
  const times: (string | null)[] = [];
  for (const text of texts) {
    const parts = text === null ? undefined : expression.exec(text)?.groups;
    const time = text === null ? null : parts && isoTime(parts);
    if (time === undefined) return undefined;
    times.push(time);
  }
  return times;
}

function expressionOf(pattern: string): RegExp | undefined {
  if (pattern.length > LONGEST_PATTERN) return undefined;
  const seen = new Set<string>();
  let expression = '';
  for (const [token, letter] of pattern.matchAll(/([a-zA-Z])\1*|'[^']*'|./g)) {
    if (!letter) {
      expression += token.replace(/^'(.+)'$/, '$1').replace(/\W/g, '\\$&');
      continue;
    }
    const part = partOf(token);
    if (part === undefined || seen.has(letter)) return undefined;
    seen.add(letter);
    expression += `(?<${letter}>${part})`;
  }
  return seen.has('y') ? new RegExp(`^${expression}$`, 'i') : undefined;
}

function partOf(token: string): string | undefined {
  if (token === 'yyyy') return '\\d{4}';
  if (/^(MMM+|E+)$/.test(token)) return '[a-z]{3,9}';
  if (/^[MdHhms]+$/.test(token)) return '\\d\\d?';
  if (token === 'SSS') return '\\d{3}';
  if (token === 'a') return '[ap]m';
  return /^[ZX]+$/.test(token) ? 'Z|[-+]\\d\\d:?\\d\\d' : undefined;
}

function isoTime(parts: Partial<Record<string, string>>): string | undefined {
  const { y, M = '1', d = '1', H, h, m = '0', s = '0', S, a, Z, X } = parts;
  const two = (value: string | number): string => String(value).padStart(2, '0');
  const month = /\d/.test(M) ? M : MONTHS.indexOf(M.slice(0, 3).toLowerCase()) + 1;
  const date = `${y}-${two(month)}-${two(d)}`;
  const hour = H ?? (h && (Number(h) % 12) + (a?.toLowerCase() === 'pm' ? 12 : 0));
  const time = `${date}T${two(hour ?? 0)}:${two(m)}:${two(s)}`;
  // A day that does not exist, such as 30 February, comes back as another.
  if (!new Date(`${time}Z`).toJSON()?.startsWith(time)) return undefined;
  if (hour === undefined) return date;
  const zone = (Z ?? X ?? '').toUpperCase().replace(/(\d\d)(\d\d)/, '$1:$2');
  return `${time}${S ? `.${S}` : ''}${zone}`;
}
