/** What a sphere's picture is made of, for the screen and for a saved plot alike. */
import type { Disc } from '../plots/svg.ts';
import type { Theme } from '../state/view/theme.ts';
import { css, themeColour } from '../ui/colours.ts';
import type { Point } from '../ui/drag.ts';
import type { Size } from '../ui/use-size.ts';
import type { ClassDistances } from './distances.ts';

export interface SphereLook {
  each: ClassDistances;
  radius: number;
  size: Size;
  detailed?: boolean;
}

export const SPHERE_NOTE =
  "A dot's distance from the centre is true, and its direction means nothing. Rows within the ring are kept.";

/** A row's direction means nothing; only its distance does. It is fixed so that dots stay put. */
function angleOf(id: number): number {
  return 2 * Math.PI * ((Math.abs(Math.sin(id + 1)) * 43758.5453) % 1);
}

/** Pixels to a unit of distance. */
export function scaleOf({ reach }: ClassDistances, { width, height }: Size): number {
  return Math.min(width / 2, 0.72 * height) / reach;
}

function place(id: number, distance: number, scale: number, { width, height }: Size): Point {
  const angle = angleOf(id);
  return {
    x: width / 2 + scale * distance * Math.cos(angle),
    y: height / 2 + scale * distance * Math.sin(angle),
  };
}

/** Evenly by rank, so that a thinned class keeps its shape. */
export function shownMembers(
  each: ClassDistances,
  size: Size,
): (Point & { row: number; distance: number })[] {
  const count = Math.min(each.rows.length, Math.round((size.width * size.height) / 30));
  const scale = scaleOf(each, size);
  return Array.from({ length: count }, (_, shown) => {
    const at = Math.floor(((shown + 0.5) * each.rows.length) / count);
    const [row, distance] = [each.rows[at], each.inside[at]];
    return { row, distance, ...place(row, distance, scale, size) };
  });
}

/** Back to front: the ball, other classes' rows, the class's own, and the ring. */
export function discsOf({ each, radius, size, detailed }: SphereLook, theme: Theme): Disc[] {
  const colour = (name: string): string => css(themeColour(name, theme));
  const [scale, dotSize] = [scaleOf(each, size), detailed ? 1.7 : 0.8];
  const ball = { x: size.width / 2, y: size.height / 2, radius: scale * radius };
  const other = { radius: 0.8 * dotSize, fill: colour('faint') };
  const own = { radius: dotSize, fill: each.colour, opacity: 0.8 };
  return [
    { ...ball, fill: colour('accent-soft') },
    ...[...each.outside].flatMap((distance, at) =>
      detailed || at % 4 === 0 ? [{ ...place(-2 - at, distance, scale, size), ...other }] : [],
    ),
    ...shownMembers(each, size).map(({ x, y }) => ({ x, y, ...own })),
    { ...ball, stroke: colour('accent') },
  ];
}
