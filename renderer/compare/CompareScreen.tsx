import { Download } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { Comparison } from '../../protocol/comparison.ts';
import { budgetsOf, budgetTitle } from '../../protocol/standings.ts';
import { saveFile } from '../export/save.ts';
import { MeasureScreen } from '../measure/MeasureScreen.tsx';
import { ViewBar } from '../measure/ViewBar.tsx';
import { runComparison, shownFigures, useComparison, useStandings } from '../state/comparison.ts';
import { showError } from '../state/jobs.ts';
import { Segmented } from '../ui/Segmented.tsx';
import { CompareSettings } from './CompareSettings.tsx';
import { Overlap } from './Overlap.tsx';
import { Results } from './Results.tsx';

const VIEWS = ['Results', 'Overlap'] as const;

const INVITATION = {
  question: 'Which method works on this data?',
  approach:
    'Papers disagree, and many methods lose to a random draw. Winnow judges each subset on rows that no method has seen.',
  action: 'Compare the ticked methods',
};

function Findings({ comparison: { setting } }: { comparison: Comparison }): ReactElement {
  const [view, setView] = useState<(typeof VIEWS)[number]>('Results');
  const [standings, wanted] = [useStandings(), useComparison((state) => state.budget)];
  const budgets = budgetsOf(standings);
  const budget = budgets.find((each) => each === (wanted ?? '10%')) ?? budgets[0];
  const chooser = (
    <Segmented
      label="Budget shown"
      value={budget}
      segments={budgets.map((value) => ({ value, content: budgetTitle(value) }))}
      onChange={(value) => useComparison.setState({ budget: value })}
    />
  );
  return (
    <>
      <ViewBar views={VIEWS} value={view} onChange={setView}>
        {(['csv', 'html'] as const).map((format) => (
          <button
            key={format}
            className="button"
            onClick={() =>
              void saveFile(
                'report',
                { format, comparison: shownFigures() },
                `comparison.${format}`,
              ).catch(showError)
            }
          >
            <Download /> {format === 'csv' ? 'CSV' : 'HTML report'}
          </button>
        ))}
      </ViewBar>
      {view === 'Results' ? (
        <Results setting={setting} budget={budget} chooser={chooser} />
      ) : (
        <Overlap budget={budget} chooser={chooser} />
      )}
    </>
  );
}

export function CompareScreen(): ReactElement {
  const [comparison, edits, failure] = [
    useComparison((state) => state.comparison),
    useComparison((state) => state.edits),
    useComparison((state) => state.failure),
  ];
  return (
    <MeasureScreen
      kind="compare"
      what="comparison"
      runTitle="Run the comparison"
      invitation={INVITATION}
      settings={<CompareSettings />}
      failure={failure}
      edits={edits}
      onRun={runComparison}
    >
      {comparison && comparison.trials.length > 0 && <Findings comparison={comparison} />}
    </MeasureScreen>
  );
}
