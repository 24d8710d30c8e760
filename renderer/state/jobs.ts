import { create } from 'zustand';
import type { CallOptions, Update } from '../../protocol/calls/calls.ts';
import { isCancelled, reportOf } from '../../protocol/errors.ts';
import { noteHandover } from './dataset/device.ts';

/** The kinds of job that belong to the open dataset. */
export const datasetJobs = [
  'steps',
  'fit',
  'layout',
  'compare',
  'export',
  'import',
  'filter',
  'audit',
  'queue',
  'curve',
  'pseudo',
  'simulate',
  'schedule',
  'race',
  'score',
  'download',
  'compress',
  'embed',
  'recording',
  'dynamics',
] as const;

/** A slow call, as the status bar shows it. */
export interface RunningJob {
  kind: (typeof datasetJobs)[number] | 'open' | 'copy';
  /** Empty, and so not shown, for a job that is usually instant until it says otherwise. */
  stage: string;
  /** Null until the engine has said. */
  fraction: number | null;
  stageStarted: number;
  controller: AbortController;
}

export const useJobs = create<{ jobs: RunningJob[]; error: string | null }>(() => ({
  jobs: [],
  error: null,
}));

export function showError(error: unknown): void {
  if (!isCancelled(error)) useJobs.setState({ error: reportOf(error).message });
}

export function dismissError(): void {
  useJobs.setState({ error: null });
}

export function cancelJobs(...kinds: RunningJob['kind'][]): void {
  for (const job of useJobs.getState().jobs) if (kinds.includes(job.kind)) job.controller.abort();
}

/** Runs `work` with progress and a Cancel button. It replaces a running job of the same kind. */
export async function runJob<Result>(
  kind: RunningJob['kind'],
  title: string,
  work: (options: Required<CallOptions>) => Promise<Result>,
): Promise<Result> {
  cancelJobs(kind);
  const controller = new AbortController();
  const started = { kind, stage: title, fraction: null, stageStarted: Date.now(), controller };
  useJobs.setState(({ jobs }) => ({ jobs: [...jobs, started] }));

  const onUpdate = (update: Update): void => {
    if (update.type !== 'progress') return;
    const { stage, fraction, device } = update;
    if (device) noteHandover(device);
    const advanced = (job: RunningJob): RunningJob =>
      job.controller === controller
        ? {
            ...job,
            stage,
            fraction,
            stageStarted: stage === job.stage ? job.stageStarted : Date.now(),
          }
        : job;
    useJobs.setState(({ jobs }) => ({ jobs: jobs.map(advanced) }));
  };
  try {
    return await work({ signal: controller.signal, onUpdate });
  } finally {
    useJobs.setState(({ jobs }) => ({ jobs: jobs.filter((job) => job.controller !== controller) }));
  }
}
