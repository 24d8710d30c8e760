import { useMemo, type ReactElement, type ReactNode } from 'react';
import { triesSizes } from '../../protocol/experiment/entrants.ts';
import { ALL_ROWS, type Setting } from '../../protocol/experiment/experiment.ts';
import { chartsOf, styleOf } from '../../protocol/experiment/lines.ts';
import { isPercent, measures } from '../../protocol/experiment/measures.ts';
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

function Charts({ shown: { experiment, standings, measure, budget } }: Props): ReactElement | null {
  const charts = useMemo(
    () =>
      chartsOf(standings, measure, experiment.setting)
        .filter(({ lines }) => lines.length > 0)
        .map((chart) => {
          const { title, axis, yTitle, lines, levels, budgets } = chart;
          const note = `${measures[chart.measure].help} ${describeExperiment(experiment)} Bands are one standard error.`;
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
      ? [{ title: 'Select', cell: (each: Placing) => each.method !== ALL_ROWS && linkTo(each) }]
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
  const { kind, measures: offered } = experiment.setting;
  return (
    <>
      <div className="row">
        {offered.length > 1 && (
          <Segmented
            label="Measure"
            value={measure}
            segments={offered.map((value) => ({ value, content: measures[value].title }))}
            onChange={(value) => look(kind, { measure: value })}
          />
        )}
        {offered.length === 1 && <strong>{measures[measure].title}</strong>}
        <span className="muted clipped">
          {measures[measure].help} {isPercent(measure) && 'In percent. '}
          {measures[measure].higherIsBetter ? 'Higher' : 'Lower'} is better.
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
