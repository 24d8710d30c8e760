import { logTicks } from '../../../protocol/experiment/lines.ts';
import type { ExperimentChart, LineStyle } from '../../../protocol/experiment/lines.ts';
import type { Estimate } from '../../../protocol/experiment/verdict.ts';
import { rounded } from '../../../protocol/words.ts';
import { markup, type Markup } from './markup.ts';

const FRAME = { width: 760, height: 340, left: 48, right: 24, top: 16, bottom: 40 };

/** About five round values that span the range. */
function roundTicks(low: number, high: number): number[] {
  // A flat line still needs a range, and a trainer's metric may be of any size.
  const rough = Math.max(high - low, Math.abs(high) / 100 || 1) / 5;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((each) => each * unit >= rough) ?? 10);
  const [first, last] = [Math.floor(low / step), Math.ceil(high / step)];
  return Array.from({ length: Math.max(2, last - first + 1) }, (_, at) =>
    rounded((first + at) * step, 12),
  );
}

function strokeOf({ colour, dashes }: LineStyle): Markup {
  return markup`fill="none" stroke="${colour}" stroke-width="2" stroke-dasharray="${dashes}"`;
}

/** Each line with a band of one standard error, above its key. */
export function chartOf({ title, yTitle, axis, lines, levels, budgets }: ExperimentChart): Markup {
  const { width, height, left, right, top, bottom } = FRAME;
  const all = lines.flatMap(({ points }) => points);
  const edge = ({ mean, stderr }: Estimate, side: number): number => mean + side * (stderr ?? 0);
  const values = [
    ...all.flatMap((each) => [edge(each, -1), edge(each, 1)]),
    ...levels.map(({ value }) => value),
  ];
  const ticks = roundTicks(Math.min(...values), Math.max(...values));
  const [low, high] = [Math.min, Math.max].map((end) => end(...all.map((point) => point.x)));
  const scaled = axis.log ? Math.log : Number;
  const x = (value: number): string => {
    const share = high > low ? (scaled(value) - scaled(low)) / (scaled(high) - scaled(low)) : 0.5;
    return (left + (width - left - right) * (0.02 + 0.96 * share)).toFixed(1);
  };
  const y = (value: number): string => {
    const share = (value - ticks[0]) / (ticks[ticks.length - 1] - ticks[0]);
    return (height - bottom - (height - top - bottom) * share).toFixed(1);
  };
  const path = (points: typeof all, side: number): string =>
    points.map((each) => `${x(each.x)},${y(edge(each, side))}`).join(' ');

  const drawn = lines.map(
    ({
      points,
      ...style
    }) => markup`<polygon points="${path(points, 1)} ${path(points.toReversed(), -1)}" fill="${style.colour}" opacity="0.18"/>
<polyline points="${path(points, 0)}" ${strokeOf(style)}/>
${points.map((each) => markup`<circle cx="${x(each.x)}" cy="${y(each.mean)}" r="3" fill="${style.colour}"/>`)}`,
  );
  const round = (axis.log ? logTicks : roundTicks)(low, high).filter(
    (at) => at >= low && at <= high,
  );
  const marks =
    budgets.length > 0 ? budgets : round.map((at) => ({ x: at, label: String(rounded(at)) }));
  return markup`<h2>${title}</h2><p class="note">${yTitle}. Bands are one standard error.</p>
<svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${title}" font-size="12" fill="currentColor">
${ticks.map((tick) => markup`<path d="M${left} ${y(tick)}H${width - right}" stroke="currentColor" opacity="0.12"/><text x="${left - 8}" y="${y(tick)}" dy="4" text-anchor="end">${tick}</text>`)}
${marks.map((mark) => markup`<text x="${x(mark.x)}" y="${height - bottom + 18}" text-anchor="middle">${mark.label}</text>`)}
<text x="${width / 2}" y="${height - 4}" text-anchor="middle">${axis.title}</text>
${levels.map(({ name, value, dashes }) => markup`<path d="M${left} ${y(value)}H${width - right}" stroke="currentColor" stroke-dasharray="${dashes}"/><text x="${left + 4}" y="${y(value)}" dy="-5">${name}</text>`)}
${drawn}</svg>
<p>${lines.map((line) => markup`<span class="key"><svg width="22" height="8"><path d="M0 4H22" ${strokeOf(line)}/></svg> ${line.name}</span> `)}</p>`;
}
