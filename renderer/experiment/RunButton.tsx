import { Play, Square } from 'lucide-react';
import type { ReactElement } from 'react';
import { useActions } from '../state/commands/actions.ts';
import type { RunningJob } from '../state/jobs.ts';
import { useJob } from '../ui/JobProgress.tsx';

interface Props {
  kind: RunningJob['kind'];
  title: string;
  onRun(): void;
}

/** Starts a long job, and stops it while it runs. */
export function RunButton({ kind, title, onRun }: Props): ReactElement {
  const job = useJob(kind);
  const stop = { title: 'Stop', run: () => job?.controller.abort() };
  const start = { title, keys: ['Mod+Enter'], disabled: job !== undefined, run: onRun };
  useActions(job ? [start, stop] : [start]);
  return (
    <button className={job ? 'button' : 'button primary'} onClick={job ? stop.run : onRun}>
      {job ? <Square /> : <Play />} {job ? stop.title : title}
    </button>
  );
}
