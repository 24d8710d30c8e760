import type { Point } from '../ui/drag.ts';
import type { Size } from '../ui/use-size.ts';

/** A plot without its caption. */
export interface Drawing extends Size {
  content: SVGElement;
}

export interface Disc extends Point {
  radius: number;
  fill?: string;
  opacity?: number;
  stroke?: string;
}

/** Unlike the page, it loads nothing, so the content security policy does not bear on it. */
const workshop = document.implementation.createDocument(null, null);

/** An SVG element. A string among the children is text, and can never be markup. */
export function svg(
  tag: string,
  attributes: Record<string, string | number | undefined>,
  children: (SVGElement | string)[] = [],
): SVGElement {
  const element = workshop.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    element.setAttribute(name, String(typeof value === 'number' ? +value.toFixed(2) : value));
  }
  for (const child of children) element.append(child);
  return element;
}

export function circleOf({ x, y, radius, fill = 'none', opacity, stroke }: Disc): SVGElement {
  return svg('circle', { cx: x, cy: y, r: radius, fill, 'fill-opacity': opacity, stroke });
}

/** Shows a view of the given size, cropped and framed, and `scale` times as large. */
export function framed(view: Size, scale: number, children: SVGElement[]): Drawing {
  const [width, height] = [Math.round(view.width * scale), Math.round(view.height * scale)];
  const content = svg('g', {}, [
    svg('svg', { width, height, viewBox: `0 0 ${view.width} ${view.height}` }, children),
    svg('rect', { width, height, fill: 'none', stroke: 'var(--line)' }),
  ]);
  return { content, width, height };
}
