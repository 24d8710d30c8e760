/** Sets a drawing among its title, axis labels and key. */
import { formatCount } from '../../protocol/words.ts';
import type { Caption, KeyEntry, Ramp } from './caption.ts';
import { svg, type Drawing } from './svg.ts';

const FONT = "'Inter Variable', Inter, system-ui, sans-serif";
const TITLE = { size: 16, weight: 600, fill: 'var(--text)' };
const NOTE = { size: 12, weight: 400, fill: 'var(--muted)' };
const LABEL = { ...NOTE, fill: 'var(--text)' };
const MARGIN = 24;
const AXIS_ROOM = 22;
const KEY_LINE = 20;
const MOST_KEY_ENTRIES = 100;
const RAMP_WIDTH = 192;

type Type = typeof TITLE;

const ruler = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;

function textOf(words: string, type: Type, place: Record<string, string | number>): SVGElement {
  const { size, weight, fill } = type;
  return svg('text', { ...place, 'font-size': size, 'font-weight': weight, fill }, [words]);
}

function widthOf(words: string, { size, weight }: Type): number {
  ruler.font = `${weight} ${size}px ${FONT}`;
  return ruler.measureText(words).width;
}

/** Cut short with an ellipsis, where it must be. */
function fitted(words: string, type: Type, room: number): string {
  if (widthOf(words, type) <= room) return words;
  const letters = [...words].slice(0, room);
  while (letters.length > 0 && widthOf(`${letters.join('')}…`, type) > room) letters.pop();
  return `${letters.join('')}…`;
}

function wrapped(words: string, type: Type, room: number): string[] {
  const lines: string[] = [];
  for (const word of words.split(/\s+/).filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && widthOf(longer, type) <= room) lines[lines.length - 1] = longer;
    else lines.push(fitted(word, type, room));
  }
  return lines;
}

type KeyPiece = Omit<Drawing, 'height'>;

function labelled(mark: SVGElement[], indent: number, words: string, room: number): KeyPiece {
  const shown = fitted(words, LABEL, room - indent);
  const content = svg('g', {}, [...mark, textOf(shown, LABEL, { x: indent, y: 4 })]);
  return { content, width: indent + widthOf(shown, LABEL) };
}

function entryPiece({ name, colour, dashes }: KeyEntry, room: number): KeyPiece {
  if (!dashes) return labelled([svg('circle', { cx: 5, r: 5, fill: colour })], 15, name, room);
  const line = { d: 'M0 0H22', stroke: colour, 'stroke-width': 2, 'stroke-dasharray': dashes };
  return labelled([svg('path', line)], 28, name, room);
}

function rampPiece({ name, low, high, colours }: Ramp, room: number): KeyPiece {
  const before = labelled([], 0, `${fitted(name, LABEL, room / 2)}: ${low}`, room);
  const [start, step] = [Math.ceil(before.width) + 6, RAMP_WIDTH / colours.length];
  const steps = colours.map((fill, at) =>
    svg('rect', { x: start + at * step, y: -5, width: step + 0.5, height: 10, fill }),
  );
  return labelled([before.content, ...steps], start + RAMP_WIDTH + 6, high, room);
}

function keyPieces({ key = [], ramp }: Caption, room: number): KeyPiece[] {
  const more = key.length - MOST_KEY_ENTRIES;
  return [
    ...key.slice(0, MOST_KEY_ENTRIES).map((entry) => entryPiece(entry, room)),
    ...(more > 0 ? [labelled([], 0, `and ${formatCount(more)} more`, room)] : []),
    ...(ramp ? [rampPiece(ramp, room)] : []),
  ];
}

function at(x: number, y: number, content: SVGElement): SVGElement {
  return svg('g', { transform: `translate(${Math.round(x)} ${Math.round(y)})` }, [content]);
}

export function compose(caption: Caption, drawing: Drawing): Drawing {
  const left = MARGIN + (caption.y ? AXIS_ROOM : 0);
  const width = left + drawing.width + MARGIN;
  const room = width - 2 * MARGIN;
  const parts: SVGElement[] = [];
  let y = MARGIN - 8;

  for (const [words, type] of [
    [caption.title, TITLE],
    [caption.note ?? '', NOTE],
  ] as const) {
    for (const line of wrapped(words, type, room))
      parts.push(textOf(line, type, { x: MARGIN, y: (y += type.size + 6) }));
  }

  y += 14;
  parts.push(at(left, y, drawing.content));
  const axisLabel = (words: string, length: number, turn: number): SVGElement =>
    textOf(fitted(words, LABEL, length), LABEL, {
      'text-anchor': 'middle',
      transform: `rotate(${turn})`,
    });
  if (caption.y)
    parts.push(at(MARGIN + 10, y + drawing.height / 2, axisLabel(caption.y, drawing.height, -90)));
  y += drawing.height;
  if (caption.x)
    parts.push(at(left + drawing.width / 2, (y += 18), axisLabel(caption.x, drawing.width, 0)));

  let x = Infinity;
  y += 4;
  for (const piece of keyPieces(caption, room)) {
    if (x + piece.width > room) [x, y] = [0, y + KEY_LINE];
    parts.push(at(MARGIN + x, y, piece.content));
    x += piece.width + 18;
  }

  const height = y + MARGIN;
  const page = {
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    'font-family': FONT,
    role: 'img',
  };
  const ground = svg('rect', { width, height, fill: 'var(--canvas)' });
  const content = svg('svg', page, [svg('title', {}, [caption.title]), ground, ...parts]);
  return { content, width, height };
}
