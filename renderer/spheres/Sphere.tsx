import { useLayoutEffect, useRef, type ReactElement } from 'react';
import type { Disc } from '../plots/svg.ts';
import { useTheme, type Theme } from '../state/view/theme.ts';
import { css, themeColour } from '../ui/colours.ts';
import { discsOf, scaleOf, type SphereLook } from './discs.ts';

/** The knob on the ring, which says that it can be dragged. */
function handleOf({ each, radius, size }: SphereLook, theme: Theme): Disc[] {
  const place = { x: size.width / 2 + scaleOf(each, size) * radius, y: size.height / 2 };
  return [
    { ...place, radius: 6, fill: css(themeColour('accent', theme)) },
    { ...place, radius: 3, fill: css(themeColour('canvas', theme)) },
  ];
}

function paint(context: CanvasRenderingContext2D, discs: Disc[]): void {
  for (const { x, y, radius, fill, opacity = 1, stroke } of discs) {
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.globalAlpha = opacity;
    if (fill) {
      context.fillStyle = fill;
      context.fill();
    }
    if (stroke) {
      context.strokeStyle = stroke;
      context.stroke();
    }
  }
}

/** A class's rows and some others, each at its true distance from the centre, and the cut. */
export function Sphere({ each, radius, size, detailed }: SphereLook): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useTheme();
  useLayoutEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (!context || size.width === 0) return;
    context.canvas.width = size.width * devicePixelRatio;
    context.canvas.height = size.height * devicePixelRatio;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.lineWidth = detailed ? 1.5 : 1;
    const look = { each, radius, size, detailed };
    paint(context, [...discsOf(look, theme), ...(detailed ? handleOf(look, theme) : [])]);
  }, [each, radius, size, detailed, theme]);
  return <canvas ref={canvas} style={size} />;
}
