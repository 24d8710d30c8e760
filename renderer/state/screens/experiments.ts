/** Comparisons, simulations, races and compressions. The project holds them, and this says which are on show. */
import type { Update } from '../../../protocol/calls/calls.ts';
import { isCancelled, reportOf } from '../../../protocol/errors.ts';
import { isOutside } from '../../../protocol/experiment/entrants.ts';
import type { Experiment, Trial } from '../../../protocol/experiment/experiment.ts';
import { experimentKinds } from '../../../protocol/experiment/kinds.ts';
import type { Measure } from '../../../protocol/experiment/measures.ts';
import { fromRace, fromSimulation } from '../../../protocol/experiment/released.ts';
import type { ExperimentKind, ExperimentRequests } from '../../../protocol/experiment/requests.ts';
import { budgetsOf, standingsOf, type Standing } from '../../../protocol/experiment/standings.ts';
import { packTrial, unpackTrial, type PackedTrial } from '../../../protocol/project/packed.ts';
import type { SavedExperiment } from '../../../protocol/project/project.ts';
import type { ExperimentView, SavedView } from '../../../protocol/project/saved-view.ts';
import type { ResultOf } from '../../../worker/operations/table.ts';
import { call } from '../../engine/client.ts';
import { datasetStore } from '../dataset/dataset-store.ts';
import { editsKey, openDataset } from '../dataset/dataset.ts';
import { editsSent } from '../dataset/edits.ts';
import { cancelJobs, runJob } from '../jobs.ts';
import { rememberLast } from '../newest.ts';
import { changeWork, useProject } from '../project/project.ts';
import { sourcesSettled } from './signal-sources.ts';
import { useTrainer } from './trainer.ts';

const UNSEEN: ExperimentView = { shown: null, measure: null, budget: null };

interface ExperimentsState extends Record<ExperimentKind, ExperimentView> {
  failures: Partial<Record<ExperimentKind, string>>;
  /** The id of each kind's latest run, which may still be going. */
  latest: Partial<Record<ExperimentKind, string>>;
}

export const useExperiments = datasetStore<ExperimentsState>(() => ({
  compare: UNSEEN,
  simulate: UNSEEN,
  race: UNSEEN,
  compress: UNSEEN,
  failures: {},
  latest: {},
}));

export function look(kind: ExperimentKind, change: Partial<ExperimentView>): void {
  useExperiments.setState((state) => ({ [kind]: { ...state[kind], ...change } }));
}

/** An experiment as the screen has it. */
export interface Shown {
  saved: SavedExperiment;
  experiment: Experiment;
  standings: Standing[];
  measure: Measure;
  budget: string;
}

const unpacked = new WeakMap<PackedTrial, Trial>();

const resultsOf = rememberLast((saved: SavedExperiment) => {
  const trials = saved.trials.map((packed) => {
    const trial = unpacked.get(packed) ?? unpackTrial(packed, openDataset().summary.rowCount);
    unpacked.set(packed, trial);
    return trial;
  });
  return { experiment: { ...saved, trials }, standings: standingsOf({ ...saved, trials }) };
});

export function useShown(kind: ExperimentKind): Shown | undefined {
  const view = useExperiments((state) => state[kind]);
  const saved = useProject(({ project }) =>
    project?.comparisons.find(({ id }) => id === view.shown),
  );
  if (!saved) return undefined;
  const [{ setting }, results] = [saved, resultsOf(saved)];
  const budgets = budgetsOf(results.standings);
  const outside = results.standings.find(({ method }) => isOutside(method, setting));
  const wanted = setting.budget ?? view.budget ?? outside?.budget ?? '10%';
  return {
    ...results,
    saved,
    measure: setting.measures.find((each) => each === view.measure) ?? setting.measures[0],
    budget: budgets.includes(wanted) ? wanted : budgets[0],
  };
}

export function deleteExperiment({ id, setting: { kind } }: SavedExperiment): void {
  if (useExperiments.getState().latest[kind] === id) cancelJobs(kind);
  changeWork({ removed: [id] });
}

/**
 * Saves and shows each trial as it comes, so a run that is cut short keeps what it has. Earlier runs
 * stay in the project, but for one that this `replaces`, which is on show until this has ended.
 */
export async function runExperiment<Kind extends ExperimentKind>(
  kind: Kind,
  requestOf: (signal: AbortSignal) => ExperimentRequests[Kind] | Promise<ExperimentRequests[Kind]>,
  replaces?: string,
): Promise<ResultOf<'experiment'> | undefined> {
  const fail = (message?: string): void =>
    useExperiments.setState(({ failures }) => ({ failures: { ...failures, [kind]: message } }));
  fail();
  return runJob(
    kind,
    `Starting the ${experimentKinds[kind].noun}`,
    async ({ signal, onUpdate }) => {
      await editsSent();
      await sourcesSettled();
      const request = await requestOf(signal);
      const [{ handle, summary }, edits] = [openDataset(), editsKey()];
      let [saved, isShown] = [{} as SavedExperiment, false];
      const save = (): void => {
        changeWork({ comparisons: [saved], removed: replaces ? [replaces] : [] });
        if (!isShown) look(kind, { shown: saved.id });
        isShown = true;
      };
      const record = (update: Update): void => {
        if (update.type === 'setting') {
          const [{ id, setting }, savedAt] = [update, new Date().toISOString()];
          // A trainer's metrics revise the setting on the way.
          saved = { id, savedAt, edits, setting, trials: saved.trials ?? [] } as SavedExperiment;
          useExperiments.setState(({ latest }) => ({ latest: { ...latest, [kind]: id } }));
        } else if (update.type === 'trial') {
          saved = {
            ...saved,
            trials: [...saved.trials, packTrial(update.trial, summary.rowCount)],
          };
          if (!replaces) save();
        } else if (update.type === 'training') useTrainer.setState({ running: update.running });
        else onUpdate(update);
      };
      const finished = await call(
        handle.id,
        'experiment',
        { kind, request },
        { signal, onUpdate: record },
      ).finally(() => kind === 'compare' && useTrainer.setState({ running: [] }));
      saved = { ...saved, warnings: finished.warnings };
      save();
      return finished;
    },
  ).catch((error: unknown) => void (isCancelled(error) || fail(reportOf(error).message)));
}

/** Up to 0.2, a project's view held its one simulation and its one race. They join the others. */
export function adoptReleased({ simulation, race, compare, experiments }: SavedView): void {
  const [{ name: dataset, labelling }, savedAt] = [openDataset().summary, new Date().toISOString()];
  const adopt = (experiment: Experiment, edits = ''): void => {
    const { kind: id } = experiment.setting;
    changeWork({ comparisons: [{ ...experiment, id, savedAt, edits } as SavedExperiment] });
    look(id, { shown: id });
  };
  const { shown = null, measure = null, budget = null } = compare ?? {};
  if (shown && !experiments) look('compare', { shown, measure, budget });
  if (simulation?.simulation?.rounds.length) {
    const { simulation: result, edits, ...asked } = simulation;
    const methods = labelling.queues.map(({ id, title }) => ({ id, title }));
    adopt(fromSimulation(result, asked, { dataset, methods }), edits);
    changeWork({ view: { simulation: asked } });
  }
  if (race?.run) {
    const { run, ...asked } = race;
    adopt(fromRace(run.race, run.request, dataset), run.edits);
    changeWork({ view: { race: asked } });
  }
}
