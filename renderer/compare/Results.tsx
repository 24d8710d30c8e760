import { useMemo, type ReactElement, type ReactNode } from 'react';
import {
  ALL_ROWS,
  isPercent,
  measures,
  type ComparisonSetting,
  type Measure,
} from '../../protocol/comparison.ts';
import { budgetTitle, describeSetting, meanOf, smallestWithin } from '../../protocol/standings.ts';
import { counted } from '../../protocol/words.ts';
import { BANDS_NOTE, BUDGET_KEY, WIDE_HEIGHT } from '../measure/lines.ts';
import { Chart } from '../plots/Chart.tsx';
import { apply, useComparison, useStandings } from '../state/comparison.ts';
import { Segmented } from '../ui/Segmented.tsx';
import { typedNumber, TypedValue } from '../ui/TypedValue.tsx';
import { comparisonPlot, methodKey, ROWS_AXIS } from './plot.ts';
import { Ranking } from './Ranking.tsx';

function Smallest({ measure }: { measure: Measure }): ReactElement {
  const [standings, within] = [useStandings(), useComparison((state) => state.within)];
  const [found, all] = [
    smallestWithin(standings, within, measure),
    standings.find(({ method }) => method === ALL_ROWS),
  ];
  return (
    <section className="row headline" aria-label="Smallest subset">
      Smallest subset within
      <TypedValue
        label="Points below all rows"
        value={String(within)}
        onCommit={(text) => useComparison.setState({ within: typedNumber(text, 0, 100) })}
      />
      {within === 1 ? 'point' : 'points'} of all rows:
      {found && all ? (
        <>
          <strong>
            {found.title} at {budgetTitle(found.budget)}
          </strong>
          <span className="muted spacer clipped">
            {counted(found.rows, 'row')}; {meanOf(found, measure).toFixed(1)} against{' '}
            {meanOf(all, measure).toFixed(1)}
          </span>
          <button className="button primary" onClick={() => apply(found)}>
            Apply
          </button>
        </>
      ) : (
        <span className="muted">
          {all ? 'none of these. Try larger budgets.' : 'not known yet.'}
        </span>
      )}
    </section>
  );
}

export function Results({
  setting,
  budget,
  chooser,
}: {
  setting: ComparisonSetting;
  budget: string;
  chooser: ReactNode;
}): ReactElement {
  const [standings, wanted] = [useStandings(), useComparison((state) => state.measure)];
  const measure = setting.measures.find((each) => each === wanted) ?? setting.measures[0];
  const options = useMemo(
    () => comparisonPlot(standings, measure, setting, budget),
    [standings, measure, setting, budget],
  );
  const { title, help } = measures[measure];
  const drawn = new Map(standings.map((each) => [each.method, each.title]));
  const caption = {
    title: `${title} against budget`,
    note: `${help} ${describeSetting(setting)} ${BANDS_NOTE}`,
    x: ROWS_AXIS,
    y: isPercent(measure) ? `${title} (%)` : title,
    key: [...Array.from(drawn, ([id, name]) => methodKey(id, name, setting)), BUDGET_KEY],
  };
  return (
    <div className="stack results">
      <Smallest measure={measure === 'corrupted' ? setting.measures[0] : measure} />
      <div className="row">
        <Segmented
          label="Measure"
          value={measure}
          segments={setting.measures.map((value) => ({ value, content: measures[value].title }))}
          onChange={(value) => useComparison.setState({ measure: value })}
        />
        <span className="muted clipped">
          {help} {isPercent(measure) && 'In percent. '}
          {measures[measure].higherIsBetter ? 'Higher' : 'Lower'} is better.
        </span>
      </div>
      <Chart caption={caption} height={WIDE_HEIGHT} options={options} />
      <div className="row">
        {chooser}
        <span className="muted">Bold: the best, and those within noise of it.</span>
      </div>
      <Ranking setting={setting} measure={measure} budget={budget} />
      <p className="small muted">{describeSetting(setting)}</p>
    </div>
  );
}
