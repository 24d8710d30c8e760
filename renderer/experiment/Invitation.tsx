import { Play } from 'lucide-react';
import type { ReactElement } from 'react';
import type { RunningJob } from '../state/jobs.ts';
import { JobProgress, useJob } from '../ui/JobProgress.tsx';

export interface InvitationWords {
  question: string;
  /** How Winnow answers it. */
  approach: string;
  action: string;
}

interface Props extends InvitationWords {
  kind: RunningJob['kind'];
  onRun(): void;
}

/** What a measuring screen shows until its first result. */
export function Invitation({ kind, question, approach, action, onRun }: Props): ReactElement {
  const job = useJob(kind);
  if (job)
    return (
      <div className="placeholder">
        <JobProgress job={job} />
      </div>
    );
  return (
    <div className="placeholder invitation">
      <h2>{question}</h2>
      <p>{approach}</p>
      <button className="button" onClick={onRun}>
        <Play /> {action}
      </button>
    </div>
  );
}
