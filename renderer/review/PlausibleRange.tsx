import type { CSSProperties, ReactElement } from 'react';
import { useSummary } from '../state/dataset/dataset.ts';
import { extent, formatValue } from '../ui/numbers.ts';
import './faults.css';

/** Values that differ by more than this factor are drawn on a log scale. */
const MOST_LINEAR_RATIO = 5;

interface Props {
  row: number;
  suggested: number;
  plausible: [low: number, high: number];
  neighbours: number[];
}

/** A row's value, the plausible ones and those of its nearest rows, on one line. */
export function PlausibleRange({
  row,
  suggested,
  plausible,
  neighbours,
}: Props): ReactElement | null {
  const { values } = useSummary();
  if (values?.task !== 'regression') return null;
  const given = values.numbers[row];
  const near = neighbours.map((other) => values.numbers[other]).filter(Number.isFinite);
  const [least, most] = extent([given, ...plausible, ...near]);
  const isLog = least > 0 && most / least > MOST_LINEAR_RATIO;
  const scaled = (value: number): number => (isLog ? Math.log(value) : value);
  const percentAt = (value: number): number =>
    (100 * (scaled(value) - scaled(least))) / (scaled(most) - scaled(least));
  const at = (value: number): CSSProperties => ({ left: `${percentAt(value)}%` });
  const [low, high] = plausible.map((value) => formatValue(value));
  return (
    <figure className="plausible-range">
      <div className="value-line" aria-hidden>
        <span
          className="plausible"
          style={{ ...at(plausible[0]), right: `${100 - percentAt(plausible[1])}%` }}
        />
        {near.map((value, place) => (
          <span key={place} className="near" style={at(value)} />
        ))}
        <span className="suggested" style={at(suggested)} />
        <span className="given" style={at(given)} />
      </div>
      <figcaption className="small muted numeric">
        <span>
          <i className="given" /> Given
        </span>
        <span>
          <i className="plausible" /> Plausible: {low} to {high}
        </span>
        <span>
          <i className="near" /> Nearest rows{isLog && '; log scale'}
        </span>
      </figcaption>
    </figure>
  );
}
