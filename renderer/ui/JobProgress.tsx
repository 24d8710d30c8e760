import type { ReactElement } from 'react';
import { useJobs, type RunningJob } from '../state/jobs.ts';

function timeLeft({ fraction, stageStarted }: RunningJob): string {
  const spent = (Date.now() - stageStarted) / 1000;
  if (!fraction || spent < 1) return '';
  const left = Math.ceil((spent * (1 - fraction)) / fraction);
  return left < 90 ? `${left} s left` : `${Math.round(left / 60)} min left`;
}

export function useJob(kind: RunningJob['kind']): RunningJob | undefined {
  return useJobs(({ jobs }) => jobs.findLast((job) => job.kind === kind && job.stage));
}

/** A job's stage, bar, time left and Cancel, for a flex row or column. */
export function JobProgress({ job }: { job: RunningJob }): ReactElement {
  return (
    <>
      <span className="clipped">{job.stage}…</span>
      <progress aria-label={job.stage} value={job.fraction ?? undefined} />
      <span className="row numeric small">
        {timeLeft(job)}
        <button className="link" onClick={() => job.controller.abort()}>
          Cancel
        </button>
      </span>
    </>
  );
}
