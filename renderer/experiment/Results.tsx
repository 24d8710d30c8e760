import { useMemo, type ReactElement, type ReactNode } from 'react';
import { isOutside, triesSizes } from '../../protocol/experiment/entrants.ts';
import { ALL_ROWS, type Setting } from '../../protocol/experiment/experiment.ts';
import { chartsOf, styleOf } from '../../protocol/experiment/lines.ts';
import { measureOf } from '../../protocol/experiment/measures.ts';
import { budgetsOf, finishedSeeds, rankingAt } from '../../protocol/experiment/standings.ts';
import type { Placing, Standing } from '../../protocol/experiment/standings.ts';
import {
  budgetTitle,
  describeExperiment,
  LEADERS,
  rankingColumns,
} from '../../protocol/experiment/words.ts';
import { Chart } from '../plots/Chart.tsx';
import { KeyItem } from '../plots/PlotKey.tsx';
import { look, type Shown } from '../state/screens/experiments.ts';
import { Segmented } from '../ui/Segmented.tsx';
import { plotOf } from './plot.ts';
import { Standings, type Column } from './Standings.tsx';

/** It leaves room for the table below on a small screen. */
const CHART_HEIGHT = 'clamp(220px, 34vh, 460px)';
const MOST_METRIC_SEGMENTS = 4;
const BUDGET_KEY = { name: 'The chosen budget', colour: 'var(--accent-soft)' };

interface Props {
  shown: Shown;
  /** Gives each method a link that takes it up. */
  onUse?(standing: Standing, setting: Setting): void;
  /** Further tables, below the ranking. */
  children?: ReactNode;
}

export function BudgetChoice({ shown: { saved, standings, budget } }: Props): ReactElement | null {
  const [{ setting }, budgets] = [saved, budgetsOf(standings)];
  if (setting.kind !== 'compare' || (budgets.length < 2 && !triesSizes(setting))) return null;
  return (
    <Segmented
      label="Budget shown"
      value={budget}
      segments={budgets.map((value) => ({ value, content: budgetTitle(value, setting) }))}
      onChange={(value) => look(setting.kind, { budget: value })}
    />
  );
}

function MeasureChoice({ shown: { saved, measure } }: Props): ReactElement {
  const { setting } = saved;
  const titleOf = (value: string): string => measureOf(value, setting).title;
  const choose = (value: string): void => look(setting.kind, { measure: value });
  if (setting.measures.length === 1) return <strong>{titleOf(measure)}</strong>;
  if (setting.trainer && setting.measures.length > MOST_METRIC_SEGMENTS)
    return (
      <select aria-label="Measure" value={measure} onChange={({ target }) => choose(target.value)}>
        {setting.measures.map((value) => (
          <option key={value}>{value}</option>
        ))}
      </select>
    );
  const segments = setting.measures.map((value) => ({ value, content: titleOf(value) }));
  return <Segmented label="Measure" value={measure} segments={segments} onChange={choose} />;
}

function Charts({ shown: { experiment, standings, measure, budget } }: Props): ReactElement | null {
  const charts = useMemo(
    () =>
      chartsOf(standings, measure, experiment.setting)
        .filter(({ lines }) => lines.length > 0)
        .map((chart) => {
          const { title, axis, yTitle, lines, levels, budgets } = chart;
          const note = `${measureOf(chart.measure, experiment.setting).help} ${describeExperiment(experiment)} Bands are one standard error.`;
          const key = [...lines, ...levels, ...(budgets.length > 0 ? [BUDGET_KEY] : [])];
          return {
            caption: { title, note, x: axis.title, y: yTitle, key },
            options: plotOf(chart, budget),
          };
        }),
    [experiment, standings, measure, budget],
  );
  if (charts.length === 0) return null;
  return (
    <div className="experiment-charts">
      {charts.map((chart) => (
        <Chart key={chart.caption.title} height={CHART_HEIGHT} {...chart} />
      ))}
    </div>
  );
}

function Ranking({ shown: { saved, standings, measure, budget }, onUse }: Props): ReactElement {
  const { setting } = saved;
  const isUsable = ({ method }: Placing): boolean =>
    method !== ALL_ROWS && !isOutside(method, setting);
  const linkTo = (placing: Placing): ReactElement => (
    <button
      className="link"
      aria-label={`Use ${placing.title}`}
      onClick={() => onUse?.(placing, setting)}
    >
      Use
    </button>
  );
  const columns: Column<Placing>[] = [
    {
      title: 'Method',
      cell: ({ method, title }) =>
        triesSizes(setting) ? <KeyItem {...styleOf(method, setting)} /> : title,
    },
    ...rankingColumns(setting, measure),
    ...(onUse
      ? [{ title: 'Select', cell: (each: Placing) => isUsable(each) && linkTo(each) }]
      : []),
  ];
  return (
    <Standings
      label="Ranking"
      rows={rankingAt(standings, budget, measure, setting)}
      columns={columns}
      classOf={({ method, leads }) => (method === ALL_ROWS ? 'muted' : leads ? 'leads' : undefined)}
    />
  );
}

/** Any experiment's curves, and its ranking by one measure at one budget. */
export function Results(props: Props): ReactElement {
  const { experiment, measure } = props.shown;
  const { help, isPercent, higherIsBetter } = measureOf(measure, experiment.setting);
  return (
    <>
      <div className="row">
        <MeasureChoice {...props} />
        <span className="muted clipped">
          {help} {isPercent && 'In percent. '}
          {higherIsBetter ? 'Higher' : 'Lower'} is better.
        </span>
      </div>
      <Charts {...props} />
      <div className="row">
        <BudgetChoice {...props} />
        {finishedSeeds(experiment).length > 1 && <span className="muted">Bold: {LEADERS}.</span>}
      </div>
      <Ranking {...props} />
      {props.children}
      <p className="small muted">{describeExperiment(experiment)}</p>
    </>
  );
}
