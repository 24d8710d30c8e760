/** Hues from Paul Tol's colour-blind-safe schemes, chosen to show on both light and dark. */
export const PALETTE =
  '#4477aa #ee7733 #228833 #ee6677 #ccbb44 #aa3377 #33bbee #8877dd #44aa99 #996633'.split(' ');
