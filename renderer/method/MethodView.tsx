import type { ReactElement, ReactNode } from 'react';
import { isBudgetWarning } from '../../protocol/methods/intended-budgets.ts';
import { NO_METHOD } from '../../protocol/steps/steps.ts';
import { useShortfall } from '../language/use-shortfall.ts';
import { SignalSource } from '../recording/SignalSource.tsx';
import { SpheresPanel } from '../spheres/SpheresPanel.tsx';
import { choose, useRun } from '../state/screens/run.ts';
import { useSources } from '../state/screens/signal-sources.ts';
import { JobProgress, useJob } from '../ui/JobProgress.tsx';
import { Notice, Warnings } from '../ui/Notice.tsx';
import { Section } from '../ui/Section.tsx';
import { Stale } from '../ui/Stale.tsx';
import { WindowPanel } from '../window/WindowPanel.tsx';
import { DiagnosticChart } from './DiagnosticChart.tsx';

const KEPT = ' The scores so far are kept, and scoring goes on from there.';

function Unanswered(): ReactElement {
  const [job, failure] = [
    [useJob('steps'), useJob('fit')].find(Boolean),
    useRun((run) => run.failure),
  ];
  const [method, model] = [useRun((run) => run.method), useSources((sources) => sources.model)];
  const shortfall = useShortfall(method ? [method] : []);
  if (failure && shortfall)
    return <div className="placeholder">{shortfall.message} See “Scored by”.</div>;
  if (!failure)
    return <div className="placeholder">{job ? <JobProgress job={job} /> : 'Selecting…'}</div>;
  return (
    <div className="placeholder">
      {failure.cancelled ? (
        `Cancelled. No rows are selected.${model && method?.parameters.model ? KEPT : ''}`
      ) : (
        <Notice error>{failure.message}</Notice>
      )}
      <button className="button" onClick={() => choose({})}>
        Run again
      </button>
    </div>
  );
}

function Evidence(): ReactNode {
  const [fit, selection] = [useRun((run) => run.fit), useRun((run) => run.selection)];
  const method = useRun((run) => run.method);
  if (!fit || !selection) return <Unanswered />;
  if (selection.run.method === NO_METHOD) {
    return (
      <>
        <p className="muted">
          The method is switched off, so every row that the steps leave is kept.
        </p>
        <Warnings warnings={selection.warnings} />
      </>
    );
  }
  const [{ backdrop, scores }, { view, warnings, explanation }] = [fit, selection];
  const diagnostics = [...selection.diagnostics, ...fit.diagnostics];
  return (
    <>
      {explanation && <p className="explanation">{explanation}</p>}
      <SignalSource of={selection} />
      <Warnings warnings={warnings.filter((warning) => !isBudgetWarning(method, warning))} />
      {view?.type === 'spheres' && backdrop?.type === 'spheres' && (
        <SpheresPanel view={view} backdrop={backdrop} distances={scores[0].values} />
      )}
      {view?.type === 'window' && backdrop?.type === 'window' && (
        <WindowPanel view={view} backdrop={backdrop} scoreName={scores[0].name} />
      )}
      {diagnostics.map((diagnostic) => (
        <DiagnosticChart key={diagnostic.title} diagnostic={diagnostic} />
      ))}
      {!view && !explanation && diagnostics.length === 0 && (
        <p className="muted">This method looks at no score, so there is nothing to tune.</p>
      )}
    </>
  );
}

/** What the chosen method found, and the handles for steering it. */
export function MethodView(): ReactElement {
  const title = useRun(({ selects, method }) => (selects ? method?.title : 'No selection'));
  return (
    <Section title={title ?? 'Method'}>
      <Stale what="selection" edits={useRun((run) => run.edits)} onUpdate={() => choose({})} />
      <Evidence />
    </Section>
  );
}
