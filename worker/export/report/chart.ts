import { ALL_ROWS, type ComparisonSetting, type Measure } from '../../../protocol/comparison.ts';
import { lineOf } from '../../../protocol/palette.ts';
import { budgetsOf, meanOf, type Standing } from '../../../protocol/standings.ts';
import { markup, type Markup } from './markup.ts';

const FRAME = { width: 760, height: 340, left: 48, right: 24, top: 16, bottom: 40 };

/** About five round values that span the range. */
function roundTicks(low: number, high: number): number[] {
  const rough = Math.max(high - low, 1) / 5;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((each) => each * unit >= rough) ?? 10);
  const [first, last] = [Math.floor(low / step), Math.ceil(high / step)];
  return Array.from({ length: Math.max(2, last - first + 1) }, (_, at) =>
    Number(((first + at) * step).toFixed(1)),
  );
}

/** A measure against the rows kept, on a log axis, with a band of one standard error. */
export function chartOf(
  standings: Standing[],
  measure: Measure,
  setting: ComparisonSetting,
): Markup {
  const { width, height, left, right, top, bottom } = FRAME;
  const subsets = standings.filter(({ method }) => method !== ALL_ROWS);
  const all = standings.find(({ method }) => method === ALL_ROWS);
  const edge = (each: Standing, side: number): number =>
    meanOf(each, measure) + side * (each.values[measure]?.stderr ?? 0);
  const ticks = roundTicks(
    Math.min(...standings.map((each) => edge(each, -1))),
    Math.max(...standings.map((each) => edge(each, 1))),
  );
  const sizes = subsets.map(({ rows }) => Math.log(Math.max(1, rows)));
  const [smallest, largest] = [Math.min(...sizes) - 0.1, Math.max(...sizes) + 0.1];
  const x = (rows: number): string =>
    (
      left +
      ((width - left - right) * (Math.log(Math.max(1, rows)) - smallest)) / (largest - smallest)
    ).toFixed(1);
  const y = (value: number): string =>
    (
      height -
      bottom -
      ((height - top - bottom) * (value - ticks[0])) / (ticks[ticks.length - 1] - ticks[0])
    ).toFixed(1);
  const points = (line: Standing[], side: number): string =>
    line.map((each) => `${x(each.rows)},${y(edge(each, side))}`).join(' ');

  const lines = setting.methods.map(({ id }) => {
    const [line, { colour, dashes }] = [
      subsets.filter(({ method }) => method === id),
      lineOf(id, setting.methods),
    ];
    return markup`<polygon points="${points(line, 1)} ${points(line.toReversed(), -1)}" fill="${colour}" opacity="0.18"/>
<polyline points="${points(line, 0)}" fill="none" stroke="${colour}" stroke-width="2" stroke-dasharray="${dashes}"/>
${line.map((each) => markup`<circle cx="${x(each.rows)}" cy="${y(edge(each, 0))}" r="3" fill="${colour}"/>`)}`;
  });
  const budgets = budgetsOf(standings).flatMap(
    (budget) => subsets.find((each) => each.budget === budget && each.method === 'random') ?? [],
  );
  const level = all && y(meanOf(all, measure));
  return markup`<svg viewBox="0 0 ${width} ${height}" role="img" font-size="12" fill="currentColor">
${ticks.map((tick) => markup`<path d="M${left} ${y(tick)}H${width - right}" stroke="currentColor" opacity="0.12"/><text x="${left - 8}" y="${y(tick)}" dy="4" text-anchor="end">${tick}</text>`)}
${budgets.map(({ budget, rows }) => markup`<text x="${x(rows)}" y="${height - bottom + 18}" text-anchor="middle">${budget}</text>`)}
<text x="${width / 2}" y="${height - 4}" text-anchor="middle">Rows kept (log scale)</text>
${level && markup`<path d="M${left} ${level}H${width - right}" stroke="currentColor"/><text x="${left + 4}" y="${level}" dy="-5">All rows</text>`}
${lines}</svg>`;
}
