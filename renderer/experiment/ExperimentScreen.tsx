import { Download } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import { experimentKinds } from '../../protocol/experiment/kinds.ts';
import type { ExperimentKind } from '../../protocol/experiment/requests.ts';
import { describeUnfinished } from '../../protocol/experiment/words.ts';
import { saveFile } from '../export/save.ts';
import { OTHER_ROLES } from '../state/dataset/dataset.ts';
import { showError } from '../state/jobs.ts';
import { useComparison } from '../state/screens/comparison.ts';
import { useExperiments, useShown, type Shown } from '../state/screens/experiments.ts';
import { ErrorBoundary } from '../ui/ErrorBoundary.tsx';
import { useJob } from '../ui/JobProgress.tsx';
import { Notice, Warnings } from '../ui/Notice.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { Stale } from '../ui/Stale.tsx';
import './experiment.css';
import { Invitation, type InvitationWords } from './Invitation.tsx';
import { Results } from './Results.tsx';
import { RunButton } from './RunButton.tsx';
import { SavedExperiments } from './SavedExperiments.tsx';

export type Views = Record<string, (shown: Shown) => ReactNode>;

interface Props {
  kind: ExperimentKind;
  runTitle: string;
  invitation: InvitationWords;
  settings: ReactNode;
  /** Shown above the results, such as what a trainer is doing. */
  status?: ReactNode;
  onRun(): Promise<unknown>;
  /** By title. Without them, the shared results. */
  views?: Views;
}

const RESULTS: Views = { Results: (shown) => <Results shown={shown} /> };

/** Writes the experiment as it is on screen. */
function saveReport({ saved: result, measure }: Shown, format: 'csv' | 'html'): void {
  const [{ within }, { kind }] = [useComparison.getState(), result.setting];
  const name = `${kind === 'race' ? 'schedules' : experimentKinds[kind].noun}.${format}`;
  saveFile('exportResult', { result, format, measure, within }, name).catch(showError);
}

function Findings({
  shown,
  views = RESULTS,
}: { shown: Shown } & Pick<Props, 'views'>): ReactElement {
  const [{ id, setting, warnings = [] }, titles] = [shown.saved, Object.keys(views)];
  const [view, setView] = useState(titles[0]);
  const [job, latest] = [
    useJob(setting.kind),
    useExperiments((state) => state.latest[setting.kind]),
  ];
  const unfinished = job && latest === id ? null : describeUnfinished(shown.experiment);
  const segments = titles.map((value) => ({ value, content: value }));
  return (
    <>
      <div className="row view-bar">
        {titles.length > 1 ? (
          <Segmented label="View" inPalette segments={segments} value={view} onChange={setView} />
        ) : (
          <strong>{experimentKinds[setting.kind].subject}</strong>
        )}
        <span className="spacer" />
        {(['csv', 'html'] as const).map((format) => (
          <button key={format} className="button" onClick={() => saveReport(shown, format)}>
            <Download /> {format === 'csv' ? 'CSV' : 'HTML report'}
          </button>
        ))}
      </div>
      <div className={setting.trainer ? 'stack results by-trainer' : 'stack results'}>
        <Warnings warnings={unfinished ? [unfinished, ...warnings] : warnings} />
        {views[view](shown)}
      </div>
    </>
  );
}

/** Settings and a button beside an experiment's results, or beside an invitation to run one. */
export function ExperimentScreen({
  kind,
  runTitle,
  invitation,
  settings,
  status,
  views,
  onRun,
}: Props): ReactElement {
  const [shown, failure] = [useShown(kind), useExperiments((state) => state.failures[kind])];
  const run = (): void => void onRun();
  return (
    <main className="experiment">
      <aside aria-label="Settings">
        <div className="experiment-settings">
          <ErrorBoundary>
            {settings}
            <SavedExperiments kind={kind} />
          </ErrorBoundary>
        </div>
        <RunButton kind={kind} title={runTitle} onRun={run} />
      </aside>
      <div className="experiment-main">
        {failure && <Notice error>{failure}</Notice>}
        {status}
        {shown ? (
          <ErrorBoundary>
            <Stale
              what={experimentKinds[kind].noun}
              edits={shown.saved.edits ?? OTHER_ROLES}
              onUpdate={run}
            />
            <Findings shown={shown} views={views} />
          </ErrorBoundary>
        ) : (
          <Invitation kind={kind} {...invitation} onRun={run} />
        )}
      </div>
    </main>
  );
}
