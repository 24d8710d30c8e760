import { scale } from '@observablehq/plot';
import { PALETTE } from '../../protocol/palette.ts';
import type { Theme } from '../state/view/theme.ts';

export type Rgb = readonly [number, number, number];

export const UNLABELLED_COLOUR: Rgb = [138, 146, 160];
const GOLDEN_ANGLE = 137.508;

export function parseHex(hex: string): Rgb {
  // The build shortens #ffffff to #fff.
  const digits = hex.trim().slice(1);
  const value = parseInt(digits.length === 3 ? digits.replace(/./g, '$&$&') : digits, 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}

export function css([red, green, blue]: Rgb): string {
  return `rgb(${red},${green},${blue})`;
}

/** Beyond the palette, hues go round by the golden angle at three lightnesses. */
export function classColour(label: number): Rgb {
  if (label < 0) return UNLABELLED_COLOUR;
  if (label < PALETTE.length) return parseHex(PALETTE[label]);
  const [hue, middle] = [(label * GOLDEN_ANGLE * Math.PI) / 180, 115 + 25 * (label % 3)];
  const channel = (turn: number): number =>
    Math.round(middle + 80 * Math.cos(hue - (2 * Math.PI * turn) / 3));
  return [channel(0), channel(1), channel(2)];
}

const viridis = scale({ color: { scheme: 'viridis', type: 'linear', domain: [0, 1] } });

/** From low to high, without the ends that vanish on a dark or a light ground. */
export const SCORE_COLOURS: Rgb[] = Array.from({ length: 64 }, (_, step) =>
  parseHex(viridis.apply(0.14 + (0.8 * step) / 63)),
);

const themeColours = new Map<string, Rgb>();

/** A colour of theme.css, for a canvas. `theme` must be the one that is showing. */
export function themeColour(name: string, theme: Theme): Rgb {
  const key = `${theme} ${name}`;
  const colour =
    themeColours.get(key) ??
    parseHex(getComputedStyle(document.documentElement).getPropertyValue(`--${name}`));
  themeColours.set(key, colour);
  return colour;
}
