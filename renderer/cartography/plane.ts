/** Where the plot of confidence against variability puts its rows, its ticks and its regions' names. */
import type { Dynamics } from '../../protocol/methods/dynamics.ts';
import type { Transform, World } from '../map/camera.ts';
import type { Point } from '../ui/drag.ts';
import type { Size } from '../ui/use-size.ts';

const MARGIN = 10;
const PIXELS_A_TICK = { x: 70, y: 45 };
/** The axis of variability ends at a multiple of this. */
const ROUND_VARIABILITY = 0.05;

/** Confidence from 0 to 1, and variability from 0 to `widest`, fill the surface. */
export interface Plane extends World {
  widest: number;
}

export interface Tick {
  /** In pixels along its axis. */
  at: number;
  text: string;
}

export function planeOf(
  { confidence, variability }: Pick<Dynamics, 'confidence' | 'variability'>,
  size: Size,
): Plane {
  const most = variability.reduce((found, value) => (value > found ? value : found), 0);
  const widest = ROUND_VARIABILITY * Math.max(1, Math.ceil(most / ROUND_VARIABILITY));
  const height = Math.max(1, size.height - 2 * MARGIN) / Math.max(1, size.width - 2 * MARGIN);
  const xy = new Float32Array(2 * confidence.length);
  for (let row = 0; row < confidence.length; row++) {
    const isKnown = Number.isFinite(confidence[row] + variability[row]);
    xy[2 * row] = isKnown ? variability[row] / widest - 0.5 : NaN;
    xy[2 * row + 1] = isKnown ? (0.5 - confidence[row]) * height : NaN;
  }
  return { xy, width: 1, height, margin: MARGIN, widest };
}

export function pixelOf(
  { widest, height }: Plane,
  { scale, x, y }: Transform,
  variability: number,
  confidence: number,
): Point {
  return {
    x: (variability / widest - 0.5) * scale + x,
    y: (0.5 - confidence) * height * scale + y,
  };
}

/** Round values from 0 to `most` that are in view on an axis whose ends lie at these pixels. */
function ticksAlong(most: number, [start, end]: number[], length: number, gap: number): Tick[] {
  const pixelsAUnit = (end - start) / most;
  const least = gap / Math.abs(pixelsAUnit);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((each) => each * power >= least) ?? 10);
  const [low, high] = [0, length]
    .map((pixel) => (pixel - start) / pixelsAUnit)
    .sort((a, b) => a - b);
  const first = Math.ceil(Math.max(0, low) / step);
  const last = Math.floor(Math.min(most, high) / step + 1e-9);
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, at) => {
    const value = (first + at) * step;
    return { at: start + value * pixelsAUnit, text: String(Number(value.toPrecision(10))) };
  });
}

export function ticksOf(plane: Plane, transform: Transform, size: Size): Record<'x' | 'y', Tick[]> {
  const [origin, corner] = [
    pixelOf(plane, transform, 0, 0),
    pixelOf(plane, transform, plane.widest, 1),
  ];
  return {
    x: ticksAlong(plane.widest, [origin.x, corner.x], size.width, PIXELS_A_TICK.x),
    y: ticksAlong(1, [origin.y, corner.y], size.height, PIXELS_A_TICK.y),
  };
}
