import type { ReactElement } from 'react';
import {
  ALL_ROWS,
  measures,
  type ComparisonSetting,
  type Measure,
} from '../../protocol/comparison.ts';
import {
  formatEstimate,
  formatSeconds,
  rankingAt,
  type Placing,
  type Standing,
} from '../../protocol/standings.ts';
import { formatCount } from '../../protocol/words.ts';
import { Standings, type Column } from '../measure/Standings.tsx';
import { KeyItem } from '../plots/PlotKey.tsx';
import { apply, useStandings } from '../state/comparison.ts';
import { methodKey } from './plot.ts';

interface Props {
  setting: ComparisonSetting;
  measure: Measure;
  budget: string;
}

/** All rows, at the foot, has no place in the ranking. */
type Line = Standing & { place?: Placing };

export function Ranking({ setting, measure, budget }: Props): ReactElement {
  const standings = useStandings();
  const lines: Line[] = [
    ...rankingAt(standings, budget, measure, setting).map((place) => ({
      ...place.standing,
      place,
    })),
    ...standings.filter(({ method }) => method === ALL_ROWS),
  ];
  const columns: Column<Line>[] = [
    {
      title: 'Method',
      cell: (line) => <KeyItem {...methodKey(line.method, line.title, setting)} />,
    },
    { title: 'Rows', cell: ({ rows }) => formatCount(rows) },
    ...setting.measures.map((name) => ({
      ...measures[name],
      cell: ({ values }: Line) => formatEstimate(values[name]),
    })),
    {
      title: 'Selection time',
      help: 'From cold, with the signals that it needs',
      cell: ({ place, seconds }) => place && formatSeconds(seconds),
    },
    {
      title: 'Verdict',
      loses: ({ place }) => place?.losesToRandom ?? false,
      cell: ({ place, title }) =>
        place && (
          <span className="row">
            <span className="spacer">{place.verdict}</span>
            <button
              className="link"
              aria-label={`Use ${title}`}
              onClick={() => apply(place.standing)}
            >
              Use
            </button>
          </span>
        ),
    },
  ];
  const classOf = ({ place }: Line): string | undefined =>
    place ? (place.leads ? 'leads' : undefined) : 'muted';
  return <Standings label="Ranking" rows={lines} columns={columns} classOf={classOf} />;
}
