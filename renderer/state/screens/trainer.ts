/** The curator's trainer in Compare: its form, the question before it runs, and its progress. */
import { Cancelled } from '../../../protocol/errors.ts';
import type {
  CheckedCommand,
  RunningTrial,
  Trainer,
} from '../../../protocol/experiment/trainer.ts';
import type { TrainerForm } from '../../../protocol/project/saved-view.ts';
import { call } from '../../engine/client.ts';
import { datasetStore } from '../dataset/dataset-store.ts';
import { openDataset } from '../dataset/dataset.ts';

interface TrainerState {
  form: TrainerForm;
  /** For the next run alone, so it is not saved. */
  fresh: boolean;
  /** The command that waits for the curator's answer. */
  question: { checked: CheckedCommand; answer(isConfirmed: boolean): void } | undefined;
  running: RunningTrial[];
}

export const useTrainer = datasetStore<TrainerState>(() => ({
  form: {
    isJudge: false,
    command: '',
    cwd: '',
    metric: '',
    better: 'guess',
    holdOut: false,
    parallel: 1,
  },
  fresh: false,
  question: undefined,
  running: [],
}));

export function changeTrainer(change: Partial<TrainerForm>): void {
  useTrainer.setState(({ form }) => ({ form: { ...form, ...change } }));
}

async function ask(checked: CheckedCommand, signal: AbortSignal): Promise<boolean> {
  const isConfirmed = await new Promise<boolean>((answer) => {
    signal.addEventListener('abort', () => answer(false));
    useTrainer.setState({ question: { checked, answer } });
  });
  useTrainer.setState({ question: undefined });
  return isConfirmed;
}

/**
 * Undefined while the proxy judges. A command may have come with a project, so the engine runs none
 * until the curator has seen it and agreed, which holds while the dataset stays open.
 */
export async function confirmedTrainer(signal: AbortSignal): Promise<Trainer | undefined> {
  const [{ form, fresh }, { id }] = [useTrainer.getState(), openDataset().handle];
  if (!form.isJudge) return undefined;
  const typed = { command: form.command, cwd: form.cwd.trim() || undefined };
  const { confirmed, ...checked } = await call(id, 'checkTrainer', typed, { signal });
  const { command, cwd } = checked;
  if (!confirmed) {
    if (!(await ask(checked, signal))) throw new Cancelled();
    await call(id, 'confirmTrainer', { command, cwd }, { signal });
  }
  useTrainer.setState({ fresh: false });
  const { metric, better, holdOut, parallel } = form;
  const lowerIsBetter = better === 'guess' ? undefined : better === 'lower';
  return {
    command,
    cwd,
    metric: metric.trim() || undefined,
    lowerIsBetter,
    holdOut,
    parallel,
    fresh,
  };
}
