import * as Plot from '@observablehq/plot';
import { useMemo, type ReactElement } from 'react';
import { Chart } from '../plots/Chart.tsx';
import { PlotKey } from '../plots/PlotKey.tsx';
import { formatScore } from '../ui/numbers.ts';
import type { Slider } from '../ui/slider.ts';
import { sharesWithin, type ClassDistances } from './distances.ts';
import { useSphereWords } from './sphere-words.ts';

const BINS = 40;
const CURVE_STEPS = 120;

interface Props {
  each: ClassDistances;
  slider: Slider;
  bestRadius: number;
  costWeight: number;
}

function histogram(values: Float32Array, reach: number, fill: string): Plot.Markish {
  const within = sharesWithin(values, reach, BINS);
  const shares = within.slice(1).map((share, bin) => share - (bin === 0 ? 0 : within[bin]));
  const edge = (bin: number): number => (reach * bin) / BINS;
  return Plot.rectY(shares, {
    x1: (_, bin) => edge(bin),
    x2: (_, bin) => edge(bin + 1),
    y: shares,
    fill,
    fillOpacity: 0.8,
    insetRight: 0.5,
  });
}

/** In-class and outsider histograms above the J curve, on one distance axis. */
export function RadiusCharts({ each, slider, bestRadius, costWeight }: Props): ReactElement {
  const [radius, { name }] = [slider.value, each];
  const [own, words] = [each.colour, useSphereWords()];
  const [histograms, curve] = useMemo((): Plot.PlotOptions[] => {
    const { inside, outside, reach } = each;
    const x = { domain: [0, reach], label: null, ticks: 6, tickSize: 3, clamp: true };
    const cut = Plot.ruleX([radius], { stroke: 'var(--accent)', strokeWidth: 1.5 });
    const [tpr, fpr] = [inside, outside].map((values) => sharesWithin(values, reach, CURVE_STEPS));
    const j = tpr.map((rate, step) => rate - costWeight * fpr[step]);
    const best = {
      x: bestRadius,
      y: j[Math.min(CURVE_STEPS, Math.ceil((CURVE_STEPS * bestRadius) / reach))],
    };
    return [
      {
        marginBottom: 4,
        x: { ...x, axis: null },
        y: { label: null, ticks: 2, tickSize: 0, tickFormat: '.0%', grid: true },
        marks: [histogram(outside, reach, 'var(--faint)'), histogram(inside, reach, own), cut],
      },
      {
        x,
        y: { domain: [0, 1], label: null, ticks: 2, tickSize: 0, grid: true, clamp: true },
        marks: [
          Plot.line(j, {
            x: (_, step) => (reach * step) / CURVE_STEPS,
            y: j,
            stroke: 'var(--text)',
          }),
          cut,
          Plot.dot([best], { x: 'x', y: 'y', r: 3, fill: 'var(--text)' }),
        ],
      },
    ];
  }, [each, own, radius, bestRadius, costWeight]);

  const drag = { onMove: slider.onChange, onClick: slider.onChange };
  const cutKey = { name: `radius ${formatScore(radius)}`, colour: 'var(--accent)', dashes: 'none' };
  const x = 'Distance from the centre';
  return (
    <figure>
      <PlotKey
        words="Rows by distance"
        entries={[{ name: words.own, colour: own }, words.othersKey]}
      />
      <Chart
        caption={{
          title: `Rows by distance from ${name}`,
          x,
          y: 'Share of rows',
          key: [{ name, colour: own }, words.othersKey, cutKey],
        }}
        height={64}
        options={histograms}
        drag={drag}
        slider={{ ...slider, label: 'Radius, on the histograms' }}
      />
      <p className="caption">Separation J at each radius, with the best marked</p>
      <Chart
        caption={{
          title: `Separation of ${name} at each radius`,
          x,
          y: 'Separation J',
          key: [cutKey, { name: 'the best', colour: 'var(--text)' }],
        }}
        height={70}
        options={curve}
        drag={drag}
        slider={{ ...slider, label: 'Radius, on the J curve' }}
      />
    </figure>
  );
}
