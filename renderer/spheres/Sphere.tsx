import { useLayoutEffect, useRef, type ReactElement } from 'react';
import { useTheme, type Theme } from '../state/theme.ts';
import { classColour, css, themeColour } from '../ui/colours.ts';
import type { Point } from '../ui/drag.ts';
import type { Size } from '../ui/use-size.ts';
import type { ClassDistances } from './distances.ts';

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

interface Props {
  each: ClassDistances;
  radius: number;
  size: Size;
  detailed?: boolean;
}

function paint(
  context: CanvasRenderingContext2D,
  { each, radius, size, detailed }: Props,
  theme: Theme,
): void {
  const scale = scaleOf(each, size);
  const centre = { x: size.width / 2, y: size.height / 2 };
  const circle = ({ x, y }: Point, pixels: number): void => {
    context.beginPath();
    context.arc(x, y, pixels, 0, 2 * Math.PI);
  };
  const dot = (point: Point, pixels: number, colour: string): void => {
    circle(point, pixels);
    context.fillStyle = colour;
    context.fill();
  };
  const [own, faint, accent] = [
    classColour(each.label),
    themeColour('faint', theme),
    themeColour('accent', theme),
  ].map(css);
  const dotSize = detailed ? 1.7 : 0.8;

  dot(centre, scale * radius, css(themeColour('accent-soft', theme)));
  each.outside.forEach((distance, at) => {
    if (detailed || at % 4 === 0) dot(place(-2 - at, distance, scale, size), 0.8 * dotSize, faint);
  });
  context.globalAlpha = 0.8;
  for (const member of shownMembers(each, size)) dot(member, dotSize, own);
  context.globalAlpha = 1;

  circle(centre, scale * radius);
  context.strokeStyle = accent;
  context.lineWidth = detailed ? 1.5 : 1;
  context.stroke();
  if (!detailed) return;
  const handle = { x: centre.x + scale * radius, y: centre.y };
  dot(handle, 6, accent);
  dot(handle, 3, css(themeColour('canvas', theme)));
}

/** A class's rows and some others, each at its true distance from the centre, and the cut. */
export function Sphere({ each, radius, size: { width, height }, detailed }: Props): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useTheme();
  useLayoutEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (!context || width === 0) return;
    context.canvas.width = width * devicePixelRatio;
    context.canvas.height = height * devicePixelRatio;
    context.scale(devicePixelRatio, devicePixelRatio);
    paint(context, { each, radius, size: { width, height }, detailed }, theme);
  }, [each, radius, width, height, detailed, theme]);
  return <canvas ref={canvas} style={{ width, height }} />;
}
