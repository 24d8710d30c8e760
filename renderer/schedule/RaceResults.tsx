import { useMemo, type ReactElement } from 'react';
import { formatBudget } from '../../protocol/budget.ts';
import { describeMargin, measureTitles, raceStandings } from '../../protocol/race-standings.ts';
import { RACE_READING, rivals, type RaceStanding } from '../../protocol/race-standings.ts';
import { DEFAULT_EPOCHS, type Race, type RaceRequest } from '../../protocol/schedule.ts';
import { budgetTitle, formatEstimate, formatSeconds } from '../../protocol/standings.ts';
import { counted, formatCount } from '../../protocol/words.ts';
import { BANDS_NOTE, WIDE_HEIGHT } from '../measure/lines.ts';
import { Standings, type Column } from '../measure/Standings.tsx';
import type { ChartCaption } from '../plots/caption.ts';
import { Chart } from '../plots/Chart.tsx';
import { KeyItem } from '../plots/PlotKey.tsx';
import { useSchedule } from '../state/schedule.ts';
import { axisTitles, racePlot, racerKey } from './race-plot.ts';

const axes = ['steps', 'seconds'] as const;

const COLUMNS: Column<RaceStanding>[] = [
  { title: 'Steps', cell: ({ steps }) => formatCount(steps) },
  { title: 'Rows used', cell: ({ distinctRows }) => formatCount(distinctRows) },
  { title: 'Time', cell: ({ seconds }) => formatSeconds(seconds) },
  { title: 'Choosing', cell: ({ selectionSeconds }) => formatSeconds(selectionSeconds) },
  ...rivals.map(({ id, title }): Column<RaceStanding> => ({
    title: `Against ${title}`,
    cell: ({ against }) => describeMargin(against[id]),
    loses: ({ against }) => against[id]?.verdict === 'loses',
  })),
];

export function RaceResults({ race, request }: { race: Race; request: RaceRequest }): ReactElement {
  const offered = useSchedule((state) => state.offered);
  const standings = useMemo(() => raceStandings(race), [race]);
  const plots = useMemo(
    () => axes.map((axis) => racePlot(standings, axis, race.measure, offered)),
    [standings, race, offered],
  );
  const [measure, { budget, epochs = DEFAULT_EPOCHS }] = [measureTitles[race.measure], request];
  const plan = `${counted(epochs, 'epoch')} of ${budgetTitle(formatBudget(budget))}`;
  const captionOf = (axis: (typeof axes)[number]): ChartCaption => ({
    title: `${race.measure === 'accuracy' ? 'Accuracy' : 'Perplexity'} against ${axis}`,
    note: `${plan}. ${race.basis} ${BANDS_NOTE}`,
    x: axisTitles[axis],
    y: measure,
    key: standings.map((standing) => racerKey(standing, offered)),
  });
  const columns: Column<RaceStanding>[] = [
    { title: 'Method', cell: (standing) => <KeyItem {...racerKey(standing, offered)} /> },
    { title: measure, cell: ({ value }) => formatEstimate(value) },
    ...COLUMNS,
  ];
  return (
    <div className="stack results">
      <p className="muted">
        <strong>
          {race.measure === 'accuracy' ? 'Accuracy in percent' : 'Perplexity (lower is better)'}{' '}
          over {plan}.
        </strong>{' '}
        {race.basis}
      </p>
      <div className="race-charts">
        {axes.map((axis, at) => (
          <Chart key={axis} caption={captionOf(axis)} height={WIDE_HEIGHT} options={plots[at]} />
        ))}
      </div>
      <Standings label="Ranking" rows={standings} columns={columns} />
      <p className="caption">{RACE_READING}</p>
    </div>
  );
}
