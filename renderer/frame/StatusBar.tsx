import { TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { SaveState } from '../project/SaveState.tsx';
import { useDataset } from '../state/dataset/dataset.ts';
import { useHandover } from '../state/dataset/device.ts';
import { useJobs } from '../state/jobs.ts';
import { JobProgress } from '../ui/JobProgress.tsx';

export function StatusBar(): ReactElement {
  const jobs = useJobs((state) => state.jobs).filter(({ stage }) => stage);
  const summary = useDataset((state) => state.open?.summary);
  const device = useHandover((state) => state.device) ?? summary?.device;
  return (
    <footer className="status-bar row">
      {jobs.map((job, at) => (
        <span key={at} className="row clipped">
          <JobProgress job={job} />
        </span>
      ))}
      {jobs.length === 0 && <span role="status">Ready</span>}
      <span className="spacer" />
      <SaveState />
      {summary && device && (
        <>
          <span className="clipped" title={summary.features}>
            Features: {summary.features}
          </span>
          {device.notice && (
            <span className="row clipped" role="alert" title={device.notice}>
              <TriangleAlert />
              <span className="clipped">{device.notice}</span>
            </span>
          )}
          <span className="clipped" title={device.reason}>
            Device: {device.description}
          </span>
        </>
      )}
    </footer>
  );
}
