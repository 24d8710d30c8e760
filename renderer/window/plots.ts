import * as Plot from '@observablehq/plot';
import type { Task } from '../../protocol/dataset/tasks.ts';
import { isShare, type WindowView } from '../../protocol/methods/results.ts';
import { inTaskWords, measureFor } from '../../protocol/methods/task-words.ts';
import type { ChartCaption } from '../plots/caption.ts';
import { extent } from '../ui/numbers.ts';

const ends: Partial<Record<number, string>> = { 0: 'hardest', 100: 'easiest' };

const rankAxis: Plot.ScaleOptions = {
  domain: [0, 100],
  label: null,
  ticks: [0, 25, 50, 75, 100],
  tickSize: 3,
  tickFormat: (percent: number) => ends[percent] ?? `${percent}%`,
};

export function qualityTitle(view: WindowView, task: Task): string {
  return `Proxy ${measureFor(task, view.measure)}${isShare(view) ? ' (%)' : ''}`;
}

export function rankingCaption(scoreName: string, isShared: boolean, task: Task): ChartCaption {
  const key = [{ name: 'The window', colour: 'var(--accent)' }];
  const [x, note] = isShared
    ? ['Rank among all rows', "Each class fills its share of the budget from the window's start."]
    : ['Rank within each class'];
  return {
    title: 'Difficulty ranking',
    note: note && inTaskWords(task, note),
    x: inTaskWords(task, x),
    y: scoreName,
    key,
  };
}

export function rankingPlot(profile: number[], start: number, width: number): Plot.PlotOptions {
  const domain = extent(profile);
  const frame = {
    x1: start,
    x2: start + Math.max(width, 0.6),
    fill: 'var(--accent)',
    fillOpacity: 0.22,
  };
  return {
    marginRight: 18,
    x: rankAxis,
    y: { domain, label: null, ticks: 3, tickSize: 0, tickFormat: '~g' },
    marks: [
      Plot.areaY(profile, {
        x: (_, percent) => percent,
        y1: domain[0],
        y2: profile,
        fill: 'var(--faint)',
        fillOpacity: 0.7,
      }),
      Plot.ruleY([domain[0]], { stroke: 'var(--faint)' }),
      Plot.rect([0], { ...frame, stroke: 'var(--accent)', strokeWidth: 1.5, rx: 2 }),
    ],
  };
}

export const QUALITY_CAPTION: Omit<ChartCaption, 'y'> = {
  title: 'Quality of each window',
  note: 'The band is within noise of the best.',
  x: 'Where the window starts in the ranking',
  key: [
    { name: 'Each window', colour: 'var(--text)', dashes: 'none' },
    { name: 'The chosen window', colour: 'var(--accent)' },
    { name: 'A random subset', colour: 'var(--dropped)', dashes: '4 3' },
  ],
};

export function qualityPlot(view: WindowView): Plot.PlotOptions {
  const { curve, bestStart, randomQuality, start, quality } = view;
  const best = curve.filter((point) => point.start === bestStart);
  const top = best[0].quality;
  const [lowest, high] = extent([...curve.map((point) => point.quality), randomQuality, quality]);
  // The R² of the hardest windows can lie so far below 0 that it would flatten the others.
  const [low, unit] = [
    Math.max(lowest, Math.min(0, randomQuality, quality)),
    isShare(view) ? 100 : 1,
  ];
  const place = { x: 'start', y: 'quality' };
  const randomOnLeft = bestStart > 30;
  return {
    marginTop: 16,
    marginRight: 18,
    x: rankAxis,
    y: {
      domain: [unit * low, unit * high],
      percent: isShare(view),
      clamp: true,
      nice: true,
      label: null,
      ticks: 4,
      tickSize: 0,
      grid: true,
    },
    marks: [
      Plot.rect([0], {
        y1: [Math.max(low, top - view.noise)],
        y2: [top],
        fill: 'var(--accent)',
        fillOpacity: 0.14,
      }),
      Plot.ruleY([randomQuality], { stroke: 'var(--dropped)', strokeDasharray: '4 3' }),
      Plot.text([randomQuality], {
        y: (value) => value,
        text: () => 'random',
        frameAnchor: randomOnLeft ? 'left' : 'right',
        dy: 8,
      }),
      Plot.line(curve, { ...place, stroke: 'var(--text)' }),
      Plot.ruleX([start], { stroke: 'var(--accent)', strokeWidth: 1.5 }),
      Plot.dot([{ start, quality }], { ...place, r: 5, fill: 'var(--accent)' }),
      Plot.dot(best, { ...place, r: 3, fill: 'var(--text)' }),
      Plot.text(best, {
        ...place,
        text: () => 'best',
        dy: -11,
        fill: 'var(--text)',
        stroke: 'var(--panel)',
      }),
    ],
  };
}
