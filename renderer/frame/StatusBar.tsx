import type { ReactElement } from 'react';
import { useDataset } from '../state/dataset.ts';
import { useJobs } from '../state/jobs.ts';
import { JobProgress } from '../ui/JobProgress.tsx';

export function StatusBar(): ReactElement {
  const jobs = useJobs((state) => state.jobs).filter(({ stage }) => stage);
  const summary = useDataset((state) => state.open?.summary);
  return (
    <footer className="status-bar row">
      {jobs.map((job, at) => (
        <span key={at} className="row clipped">
          <JobProgress job={job} />
        </span>
      ))}
      {jobs.length === 0 && <span role="status">Ready</span>}
      <span className="spacer" />
      {summary && (
        <>
          <span className="clipped" title={summary.features}>
            Features: {summary.features}
          </span>
          <span className="clipped">Device: {summary.device}</span>
        </>
      )}
    </footer>
  );
}
