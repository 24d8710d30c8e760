import { formatLimit } from '../../../protocol/methods/limits.ts';
import type { ParameterValues } from '../../../protocol/methods/parameters.ts';
import type { Run } from '../../../protocol/methods/results.ts';
import type { SavedRun } from '../../../protocol/project/project.ts';
import { NO_METHOD } from '../../../protocol/steps/steps.ts';
import { describeBudget } from '../../method/budget-words.ts';
import { openDataset } from '../dataset/dataset.ts';
import { takeStep } from '../dataset/edits.ts';
import { adoptSourcesOf } from '../dataset/recording.ts';
import { choose, useRun } from '../screens/run.ts';
import { stepsWithoutSources, withoutSources } from '../screens/signal-sources.ts';
import { showScreen } from '../view/view.ts';
import { changeWork, useProject } from './project.ts';

export function isSameRun(run: Run, other: Run): boolean {
  // Up to 0.4, a run without a file of signals could name an empty one.
  const sorted = (values: ParameterValues = {}): unknown =>
    Object.entries(values)
      .filter(([, value]) => value !== '')
      .sort();
  const keyOf = ({ steps = [], limits = [], seed = 0, ...each }: Run): string =>
    JSON.stringify([
      steps.map(({ kind, parameters, off = false }) => [kind, sorted(parameters), off]),
      [each.method, each.budget, sorted(each.parameters), seed, each.pins, each.tokenizer],
      limits.map((limit) => [limit.kind, formatLimit(limit)]),
    ]);
  return keyOf(run) === keyOf(other);
}

/** Adds the selection on show to the project's runs, unless it is there already. */
export function saveRun(): void {
  const { selection, answered, method, edits } = useRun.getState();
  if (!selection || !answered || !method) return;
  const { run, kept } = selection;
  const isThis = (saved: SavedRun): boolean => saved.edits === edits && isSameRun(saved.run, run);
  if (useProject.getState().project?.runs.some(isThis)) return;
  const size = run.budget ? describeBudget(run.budget) : 'its own size';
  const name = run.method === NO_METHOD ? 'Cleaned rows' : `${method.title} at ${size}`;
  const [id, savedAt] = [crypto.randomUUID(), new Date().toISOString()];
  changeWork({ runs: [{ id, savedAt, edits, name, run, rows: kept.length }] });
}

/** Runs it again with its pins, on the other edits as they are now. */
export function returnTo({ run }: SavedRun): void {
  const method = openDataset().summary.methods.find(({ id }) => id === run.method);
  const now = useRun.getState();
  adoptSourcesOf(run);
  choose({
    steps: stepsWithoutSources(run.steps),
    method: method ?? now.method,
    selects: run.method !== NO_METHOD,
    limits: run.limits ?? [],
    tokenizer: run.tokenizer,
    budget: run.budget ?? now.budget,
    ownSize: run.budget === undefined,
    parameters: { ...now.parameters, [run.method]: withoutSources(run.parameters) },
    seed: run.seed ?? 0,
  });
  const [{ pins }, wanted] = [openDataset().summary.edits, run.pins ?? { in: [], out: [] }];
  if (JSON.stringify([pins.in, pins.out]) !== JSON.stringify([wanted.in, wanted.out]))
    void takeStep({
      edit: { unpin: [...pins.in, ...pins.out], pinIn: wanted.in, pinOut: wanted.out },
    });
  showScreen('select');
}
