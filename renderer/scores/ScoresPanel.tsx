import { useMemo, type ReactElement } from 'react';
import type { ScoreColumn } from '../../protocol/dataset/dataset.ts';
import { useBrush, useFilter, useScore, useScores } from '../state/view/masks.ts';
import { useView } from '../state/view/view.ts';
import { formatScore } from '../ui/numbers.ts';
import { Section } from '../ui/Section.tsx';
import { binningOf } from './bins.ts';
import { Histogram } from './Histogram.tsx';

function Distribution({ score: { name, help, values } }: { score: ScoreColumn }): ReactElement {
  const [filter, brush] = [useFilter('brush'), useBrush()];
  const binning = useMemo(() => binningOf(values), [values]);
  const spans = useMemo(() => (brush ? [brush] : []), [brush]);
  return (
    <figure>
      <Histogram
        name={name}
        note={filter ? `${help} Only rows that pass the filters.` : help}
        values={values}
        binning={binning}
        filter={filter}
        spans={spans}
        words={brush ? `${formatScore(brush.low)} to ${formatScore(brush.high)}` : undefined}
        onBrush={(span) => useView.setState({ brush: span && { score: name, ...span } })}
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
