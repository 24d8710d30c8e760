import type { ReactElement } from 'react';
import { SLICE_CAVEAT, sliceColumns, sliceTitle } from '../../protocol/experiment/slices.ts';
import {
  describeWhole,
  stepColumns,
  stepVerdicts,
  type StepVerdict,
} from '../../protocol/experiment/step-verdicts.ts';
import { Standings, type Column } from '../experiment/Standings.tsx';
import { apply } from '../state/screens/comparison.ts';
import type { Shown } from '../state/screens/experiments.ts';

/** For each recipe at the budget on show, whether each of its steps helped. */
export function StepVerdicts({ shown }: { shown: Shown }): ReactElement[] {
  const [{ standings, budget, measure }, { setting }] = [shown, shown.saved];
  const use: Column<StepVerdict> = {
    title: 'Select',
    cell: ({ without }) => (
      <button
        className="link"
        aria-label={`Use ${without.title}`}
        onClick={() => apply(without, setting)}
      >
        Use without
      </button>
    ),
  };
  return stepVerdicts(standings, budget, measure, setting).map(({ whole, verdicts }) => (
    <section key={whole.method} className="breakdown step-verdicts">
      <div className="row">
        <h3>Did each step help?</h3>
        <span className="muted clipped">{describeWhole(whole, measure, setting)}</span>
      </div>
      <Standings
        label={`Steps of ${whole.title}`}
        rows={verdicts}
        columns={[...stepColumns(measure, setting), use]}
      />
    </section>
  ));
}

/** The results for each value of the column that the comparison was split by. */
export function SliceResults({ shown }: { shown: Shown }): ReactElement | null {
  const [{ standings, budget }, { setting }] = [shown, shown.saved];
  if (!setting.split) return null;
  return (
    <section className="breakdown slice-results">
      <div className="row">
        <h3>{sliceTitle(setting)}</h3>
        <span className="muted clipped" title={SLICE_CAVEAT}>
          {SLICE_CAVEAT}
        </span>
      </div>
      <Standings
        label={sliceTitle(setting)}
        rows={[...setting.split.slices.keys()]}
        columns={sliceColumns(standings, budget, setting)}
      />
    </section>
  );
}
