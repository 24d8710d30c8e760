/** Hues from Paul Tol's colour-blind-safe schemes, chosen to show on both light and dark. */
export const PALETTE =
  '#4477aa #ee7733 #228833 #ee6677 #ccbb44 #aa3377 #33bbee #8877dd #44aa99 #996633'.split(' ');

/** A method's line in a comparison. Random is grey; beyond the palette, lines are dotted. */
export function lineOf(
  method: string,
  methods: { id: string }[],
): { colour: string; dashes: string } {
  const at = methods
    .filter(({ id }) => id !== 'random' && id !== 'all')
    .findIndex(({ id }) => id === method);
  if (at < 0) return { colour: '#8a92a0', dashes: '5 4' };
  return { colour: PALETTE[at % PALETTE.length], dashes: at < PALETTE.length ? 'none' : '1.5 3' };
}
