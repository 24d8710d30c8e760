import type { ReactElement, ReactNode } from 'react';
import type { RunningJob } from '../state/jobs.ts';
import { ErrorBoundary } from '../ui/ErrorBoundary.tsx';
import { Notice } from '../ui/Notice.tsx';
import { Stale } from '../ui/Stale.tsx';
import { Invitation, type InvitationWords } from './Invitation.tsx';
import './measure.css';
import { RunButton } from './RunButton.tsx';

interface Props {
  kind: RunningJob['kind'];
  /** What one run is called, such as "comparison". */
  what: string;
  runTitle: string;
  invitation: InvitationWords;
  settings: ReactNode;
  failure: string | null;
  /** The key of the edits that the results were made under. */
  edits: string | undefined;
  onRun(): Promise<void>;
  /** The results, once there are any. */
  children: ReactNode;
}

/** A screen that measures something: settings and a button beside the results, or an invitation. */
export function MeasureScreen(props: Props): ReactElement {
  const { kind, what, runTitle, invitation, settings, failure, edits, children } = props;
  const run = (): void => void props.onRun();
  return (
    <main className="measure">
      <aside aria-label="Settings">
        <div className="measure-settings">
          <ErrorBoundary>{settings}</ErrorBoundary>
        </div>
        <RunButton kind={kind} title={runTitle} onRun={run} />
      </aside>
      <div className="measure-main">
        {failure && <Notice error>{failure}</Notice>}
        {children && edits !== undefined && <Stale what={what} edits={edits} onUpdate={run} />}
        {children ? (
          <ErrorBoundary>{children}</ErrorBoundary>
        ) : (
          <Invitation kind={kind} {...invitation} onRun={run} />
        )}
      </div>
    </main>
  );
}
