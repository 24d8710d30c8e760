import { Download } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { Comparison } from '../../protocol/comparison.ts';
import { budgetsOf, budgetTitle } from '../../protocol/standings.ts';
import { saveFile } from '../export/save.ts';
import { runComparison, shownFigures, useComparison, useStandings } from '../state/comparison.ts';
import { showError } from '../state/jobs.ts';
import { Invitation } from './Invitation.tsx';
import { Notice } from '../ui/Notice.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { Stale } from '../ui/Stale.tsx';
import './compare.css';
import { CompareSettings } from './CompareSettings.tsx';
import { Overlap } from './Overlap.tsx';
import { Results } from './Results.tsx';

function Findings({ comparison: { setting } }: { comparison: Comparison }): ReactElement {
  const [tab, setTab] = useState<'results' | 'overlap'>('results');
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
      <div className="row compare-bar">
        <Segmented
          label="View"
          value={tab}
          onChange={setTab}
          segments={[
            { value: 'results', content: 'Results' },
            { value: 'overlap', content: 'Overlap' },
          ]}
        />
        <span className="spacer" />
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
      </div>
      {tab === 'results' ? (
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
    <main className="compare">
      <CompareSettings />
      <div className="compare-main">
        {failure && <Notice error>{failure}</Notice>}
        {comparison && (
          <Stale what="comparison" edits={edits} onUpdate={() => void runComparison()} />
        )}
        {comparison?.trials.length ? (
          <Findings comparison={comparison} />
        ) : (
          <Invitation
            kind="compare"
            question="Which method works on this data?"
            action="Compare the ticked methods"
            onRun={() => void runComparison()}
          >
            Papers disagree, and many methods lose to a random draw. Winnow judges each subset on
            rows that no method has seen.
          </Invitation>
        )}
      </div>
    </main>
  );
}
