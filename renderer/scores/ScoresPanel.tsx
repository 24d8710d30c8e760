import * as Plot from '@observablehq/plot';
import { useMemo, type ReactElement } from 'react';
import type { ScoreColumn } from '../../protocol/dataset/dataset.ts';
import { Chart } from '../plots/Chart.tsx';
import { PlotKey } from '../plots/PlotKey.tsx';
import { useBrush, useFilter, useKept, useScore, useScores } from '../state/view/masks.ts';
import { useView } from '../state/view/view.ts';
import { formatScore, formatTick } from '../ui/numbers.ts';
import { Section } from '../ui/Section.tsx';
import { binningOf, binScores } from './bins.ts';

const KEPT_AND_ALL = [
  { name: 'kept', colour: 'var(--accent)' },
  { name: 'all', colour: 'var(--faint)' },
];

function Distribution({ score: { name, help, values } }: { score: ScoreColumn }): ReactElement {
  const [kept, filter, brush] = [useKept(), useFilter('brush'), useBrush()];
  const binning = useMemo(() => binningOf(values), [values]);
  const bins = useMemo(
    () => binScores(values, binning, kept, filter),
    [values, binning, kept, filter],
  );
  const options = useMemo((): Plot.PlotOptions => {
    const bars = { x1: 'from', x2: 'to', insetRight: 0.5 };
    const tallest = Math.max(1, ...bins.map(({ all }) => all));
    return {
      x: {
        domain: binning.range,
        label: null,
        ticks: binning.ticks,
        tickSize: 3,
        clamp: true,
        ...(Array.isArray(binning.ticks) && { tickFormat: 'd' }),
      },
      y: {
        type: 'sqrt',
        domain: [0, tallest],
        label: null,
        ticks: 2,
        tickSize: 0,
        tickFormat: formatTick,
        grid: true,
      },
      marks: [
        Plot.rectY(bins, { ...bars, y: 'all', fill: 'var(--faint)' }),
        Plot.rectY(bins, { ...bars, y: 'kept', fill: 'var(--accent)' }),
        brush &&
          Plot.rect([brush], {
            x1: 'low',
            x2: 'high',
            fill: 'var(--text)',
            fillOpacity: 0.1,
            stroke: 'var(--muted)',
          }),
      ],
    };
  }, [bins, binning, brush]);

  const key = kept ? KEPT_AND_ALL : [];
  const note = filter ? `${help} Only rows that pass the filters.` : help;
  const clear = (): void => useView.setState({ brush: null });
  const brushTo = (x: number, pressed: number): void =>
    useView.setState({
      brush: { score: name, low: Math.min(x, pressed), high: Math.max(x, pressed) },
    });
  return (
    <figure>
      <PlotKey
        words={
          brush
            ? `${formatScore(brush.low)} to ${formatScore(brush.high)}`
            : 'Rows (√ scale); drag to filter'
        }
        entries={key}
      />
      <Chart
        caption={{ title: `Distribution of ${name}`, note, x: name, y: 'Rows (√ scale)', key }}
        height={88}
        options={options}
        drag={{ onMove: brushTo, onClick: clear }}
      />
      <p className="caption">{help}</p>
    </figure>
  );
}

export function ScoresPanel(): ReactElement | null {
  const [scores, score] = [useScores(), useScore()];
  if (!score) return null;
  const chooser =
    scores.length === 1 ? (
      <span className="small clipped">{score.name}</span>
    ) : (
      <select
        aria-label="Score"
        title="The score that this histogram, the map and the rows go by"
        value={score.name}
        onChange={({ target }) => useView.setState({ scoreName: target.value })}
      >
        {scores.map(({ name }) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
    );
  return (
    <Section title="Scores" aside={chooser}>
      <Distribution score={score} />
    </Section>
  );
}
