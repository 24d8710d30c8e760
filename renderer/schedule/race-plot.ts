import type { PlotOptions } from '@observablehq/plot';
import { lineOf } from '../../protocol/palette.ts';
import type { RaceStanding } from '../../protocol/race-standings.ts';
import { FULL_TRAINING, type Race } from '../../protocol/schedule.ts';
import { bandedLine, WHOLE_LINE, wideAxes } from '../measure/lines.ts';
import type { KeyEntry } from '../plots/caption.ts';
import { extent, formatTick } from '../ui/numbers.ts';

export const axisTitles = {
  steps: 'Gradient steps (log scale)',
  seconds: 'Seconds, choosing included (log scale)',
};
const TICKS = [-3, -2, -1, 0, 1, 2, 3, 4, 5, 6].flatMap((power) => [10 ** power, 3 * 10 ** power]);

export function racerKey({ method, title }: RaceStanding, methods: { id: string }[]): KeyEntry {
  return { name: title, ...(method === FULL_TRAINING ? WHOLE_LINE : lineOf(method, methods)) };
}

/** Full training runs many times longer than the rest, hence the log scale. */
export function racePlot(
  standings: RaceStanding[],
  axis: keyof typeof axisTitles,
  measure: Race['measure'],
  methods: { id: string }[],
): PlotOptions {
  const lines = standings.map((standing) => ({
    style: racerKey(standing, methods),
    points: standing.curve
      .filter(({ steps, seconds }) => steps > 0 && seconds > 0)
      .map((point) => ({ x: point[axis], ...point.value })),
  }));
  const marks = lines.flatMap(({ points, style }) => bandedLine(points, style));
  const [low, high] = extent(lines.flatMap(({ points }) => points.map((point) => point.x)));
  const ticks = TICKS.filter((tick) => tick >= low && tick <= high);
  const { x, y, ...frame } = wideAxes(axisTitles[axis]);
  return {
    ...frame,
    x: { ...x, type: 'log', ticks: ticks.length > 1 ? ticks : [low, high], tickFormat: formatTick },
    y: measure === 'perplexity' ? { ...y, type: 'log', nice: false, tickFormat: formatTick } : y,
    marks,
  };
}
