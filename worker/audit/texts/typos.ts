/** In a shorter text, one letter makes another word. */
export const SHORTEST_WITH_TYPO = 8;
const LETTERS_PER_TYPO = 25;
/** A text under this many letters may have one typo, and no more. */
export const SHORT_TEXT = 2 * LETTERS_PER_TYPO;
export const TYPOS = { fewest: 1.25, most: 32, mostScattered: 8 };

/**
 * The typos at which two texts meet the default threshold. Where they are mostly a template, only
 * `ownShare` of the letters count: a long system prompt must not make all short questions copies.
 * They may still have `scattered` typos, which unlike another word lie in many places.
 */
export function typoLimit(letters: number, ownShare = 1, scattered = Infinity): number {
  const limit = Math.min(TYPOS.most, Math.max(TYPOS.fewest, letters / LETTERS_PER_TYPO));
  const own = (ownShare * letters) / LETTERS_PER_TYPO;
  return Math.min(limit, Math.max(TYPOS.fewest, own, Math.min(TYPOS.mostScattered, scattered)));
}

/**
 * How many insertions, deletions, changes and swaps of adjacent letters turn one text into the
 * other; Infinity beyond `most`. Follows each diagonal of the edit table as far as it matches.
 */
export function typosBetween(a: string, b: string, most: number): number {
  const goal = b.length - a.length;
  if (Math.abs(goal) > most) return Infinity;
  let before: number[] = [];
  for (let typos = 0; typos <= most; typos++) {
    const reached: number[] = [];
    const earlier = (shift: number): number => before[shift + typos - 1] ?? -Infinity;
    for (let shift = -typos; shift <= typos; shift++) {
      const own = earlier(shift);
      const isSwap = own >= 0 && a[own] === b[own + shift + 1] && a[own + 1] === b[own + shift];
      const edited = Math.max(own + (isSwap ? 2 : 1), earlier(shift - 1), earlier(shift + 1) + 1);
      const end = Math.min(a.length, b.length - shift);
      let at = Math.min(end, typos === 0 ? 0 : edited);
      while (at < end && a[at] === b[at + shift]) at++;
      if (shift === goal && at === a.length) return typos;
      reached.push(at);
    }
    before = reached;
  }
  return Infinity;
}
