import type { ReactElement } from 'react';
import { isOutside, seeksSmallest } from '../../protocol/experiment/entrants.ts';
import { ALL_ROWS } from '../../protocol/experiment/experiment.ts';
import { measureOf } from '../../protocol/experiment/measures.ts';
import { meanOf, qualityMeasure, smallestWithin } from '../../protocol/experiment/standings.ts';
import { budgetTitle, gapUnit } from '../../protocol/experiment/words.ts';
import { counted } from '../../protocol/words.ts';
import { ExperimentScreen, type Views } from '../experiment/ExperimentScreen.tsx';
import { Results } from '../experiment/Results.tsx';
import { apply, comparisonRequest, useComparison } from '../state/screens/comparison.ts';
import { runExperiment, type Shown } from '../state/screens/experiments.ts';
import { useTrainer } from '../state/screens/trainer.ts';
import { typedNumber, TypedValue } from '../ui/TypedValue.tsx';
import './compare.css';
import { CompareSettings } from './CompareSettings.tsx';
import { ConfirmTrainer } from './ConfirmTrainer.tsx';
import { Overlap } from './Overlap.tsx';
import { SliceResults, StepVerdicts } from './RecipeResults.tsx';
import './trainer.css';
import { TrainerFailures, TrainerProgress } from './TrainerStatus.tsx';

const INVITATIONS = {
  methods: {
    question: 'Which method works on this data?',
    approach:
      'Papers disagree, and many methods lose to a random draw. Winnow judges each subset on rows that no method has seen.',
    action: 'Compare the ticked methods',
  },
  recipe: {
    question: 'Did removing these rows help?',
    approach:
      'Winnow trains on what your recipe keeps, with and without each step, and tests on rows that no step has touched.',
    action: 'Compare the recipe',
  },
};

function Smallest({ shown: { saved, standings, ...view } }: { shown: Shown }): ReactElement {
  const [{ setting }, within] = [saved, useComparison((state) => state.within)];
  const measure = qualityMeasure(view.measure, setting);
  const found = smallestWithin(standings, within, measure, setting);
  const all = standings.find(({ method, values }) => method === ALL_ROWS && values[measure]);
  const { decimals, point } = measureOf(measure, setting);
  return (
    <section className="row headline" aria-label="Smallest subset">
      Smallest subset within
      <TypedValue
        label={point === null ? 'Percent worse than all rows' : 'Points below all rows'}
        value={String(within)}
        onCommit={(text) => useComparison.setState({ within: typedNumber(text, 0, 100) })}
      />
      {gapUnit(within, measure, setting).trim()} of all rows:
      {found && all ? (
        <>
          <strong>
            {found.title} at {budgetTitle(found.budget, setting)}
          </strong>
          <span className="muted spacer clipped">
            {counted(found.rows, 'row')}; {meanOf(found, measure).toFixed(decimals)} against{' '}
            {meanOf(all, measure).toFixed(decimals)}
          </span>
          {!isOutside(found.method, setting) && (
            <button className="button primary" onClick={() => apply(found, setting)}>
              Apply
            </button>
          )}
        </>
      ) : (
        <span className="muted">
          {all ? 'none of these. Try larger budgets.' : 'not known yet.'}
        </span>
      )}
    </section>
  );
}

const VIEWS: Views = {
  Results: (shown) => (
    <>
      <TrainerFailures experiment={shown.experiment} />
      {shown.standings.some(({ seeds }) => seeds > 0) && (
        <>
          {seeksSmallest(shown.saved.setting) && <Smallest shown={shown} />}
          <Results shown={shown} onUse={apply}>
            <StepVerdicts shown={shown} />
            <SliceResults shown={shown} />
          </Results>
        </>
      )}
    </>
  ),
  Overlap: (shown) => <Overlap shown={shown} />,
};

const BY_TRAINER =
  'Winnow runs your command on each subset and on a random one, and compares the metrics that it reports.';

export function CompareScreen(): ReactElement {
  const invitation = INVITATIONS[useComparison((state) => state.subject) ?? 'methods'];
  const byTrainer = useTrainer(({ form }) => form.isJudge);
  return (
    <ExperimentScreen
      kind="compare"
      runTitle="Run the comparison"
      invitation={byTrainer ? { ...invitation, approach: BY_TRAINER } : invitation}
      settings={<CompareSettings />}
      status={
        <>
          <TrainerProgress />
          <ConfirmTrainer />
        </>
      }
      views={VIEWS}
      onRun={() => runExperiment('compare', comparisonRequest)}
    />
  );
}
