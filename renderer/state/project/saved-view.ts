/** Keeps each screen's settings in the project, and puts them back when it opens. */
import { shallow } from 'zustand/shallow';
import { packRows, unpackRows } from '../../../protocol/dataset/row-set.ts';
import { packPseudoLabels, unpackPseudoLabels } from '../../../protocol/project/packed.ts';
import type { SavedView } from '../../../protocol/project/saved-view.ts';
import { isViewStore } from '../dataset/dataset-store.ts';
import { openDataset, useDataset } from '../dataset/dataset.ts';
import { rememberLast } from '../newest.ts';
import { useComparison } from '../screens/comparison.ts';
import { useCompression } from '../screens/compression.ts';
import { useExperiments } from '../screens/experiments.ts';
import { useLabelling, useSimulation } from '../screens/labelling.ts';
import { useReview } from '../screens/review.ts';
import { startRun, useRun } from '../screens/run.ts';
import { useRace, useSchedule } from '../screens/schedule.ts';
import { useSources } from '../screens/signal-sources.ts';
import { useTrainer } from '../screens/trainer.ts';
import { useCamera } from '../view/camera.ts';
import { useCartography } from '../view/cartography.ts';
import { useDivider } from '../view/divider.ts';
import { maskOf } from '../view/masks.ts';
import { restoreSearch, useSearch } from '../view/search.ts';
import { useView } from '../view/view.ts';
import { changeWork, useProject } from './project.ts';

type Parts = Required<SavedView>;

interface Watchable<State> {
  subscribe(listener: (state: State, before: State) => void): unknown;
}

const restorers: ((view: SavedView) => void)[] = [];
let isRestoring = false;

/** The object view's parts are saved apart from the pictures'. */
export function keepForObjects(parts: Parts['objects']): void {
  changeWork({ view: { objects: { ...useProject.getState().project?.view.objects, ...parts } } });
}

/** Saves a part whenever one of the store's `fields` changes. */
function keep<Name extends keyof Parts, State, Field extends keyof State>(
  name: Name,
  store: Watchable<State>,
  fields: Field[],
  save: (state: Pick<State, Field>) => Parts[Name],
  restore: (saved: Parts[Name]) => void,
): void {
  const picked = (state: State): Pick<State, Field> =>
    Object.fromEntries(fields.map((field) => [field, state[field]])) as Pick<State, Field>;
  store.subscribe((state, before) => {
    if (isRestoring || shallow(picked(state), picked(before))) return;
    const view = { [name]: save(picked(state)) };
    if (isViewStore(store) && useDataset.getState().open?.summary.objectsOf) keepForObjects(view);
    else changeWork({ view });
  });
  restorers.push((view) => view[name] && restore(view[name] as Parts[Name]));
}

/** For a part that is saved just as the store holds it. */
function keepAsIs<Name extends keyof Parts>(
  name: Name,
  store: Watchable<Parts[Name]> & { setState(saved: Parts[Name], replace: false): void },
  fields: (keyof Parts[Name])[],
): void {
  const restore = (saved: Parts[Name]): void => store.setState(saved, false);
  keep(name, store, fields, (state) => state as Parts[Name], restore);
}

const packedMask = rememberLast((mask: Uint8Array) =>
  packRows(
    [...mask.keys()].filter((row) => mask[row]),
    mask.length,
  ),
);

keep(
  'window',
  useView,
  ['screen', 'colourBy', 'scoreName', 'classes', 'brush', 'lasso', 'focus', 'tab', 'orders'],
  (view) => ({
    ...view,
    classes: [...view.classes],
    lasso: view.lasso && packedMask(view.lasso),
    tab: view.tab === 'step' ? 'kept' : view.tab,
  }),
  (saved) => {
    const { rowCount } = openDataset().summary;
    const lasso = saved.lasso === null ? null : maskOf(unpackRows(saved.lasso, rowCount), rowCount);
    useView.setState({ ...saved, classes: new Set(saved.classes), lasso });
  },
);
keep('search', useSearch, ['filter'], ({ filter }) => filter, restoreSearch);
keep(
  'select',
  useRun,
  ['steps', 'method', 'selects', 'budget', 'ownSize', 'limits', 'tokenizer', 'parameters', 'seed'],
  (choices) => ({ ...choices, method: choices.method?.id ?? null }),
  startRun,
);
keepAsIs('experiments', useExperiments, ['compare', 'simulate', 'race', 'compress']);
keepAsIs('compare', useComparison, [
  'methods',
  'budgets',
  'learner',
  'seeds',
  'corrupt',
  'within',
  'subject',
  'splitBy',
  'subsets',
]);
keep(
  'trainer',
  useTrainer,
  ['form'],
  ({ form }) => form,
  (form) => useTrainer.setState({ form }),
);
keep(
  'pseudo',
  useLabelling,
  ['pseudo'],
  ({ pseudo }) => ({ proposal: pseudo && { ...packPseudoLabels(pseudo), edits: pseudo.edits } }),
  ({ proposal }) => {
    const { rowCount } = openDataset().summary;
    useLabelling.setState({
      pseudo: proposal && { ...unpackPseudoLabels(proposal, rowCount), edits: proposal.edits },
    });
  },
);
keepAsIs('sources', useSources, ['signals', 'model', 'referenceModel', 'dynamics', 'recordings']);
keepAsIs('cartography', useCartography, ['isShown', 'colourBy']);
keepAsIs('map', useCamera, ['camera']);
keepAsIs('divider', useDivider, ['gridPercent']);
keepAsIs('review', useReview, ['probabilities', 'list', 'threshold', 'keptIn']);
keepAsIs('label', useLabelling, ['mode', 'method', 'batchSize', 'parameters']);
keepAsIs('simulation', useSimulation, ['methods', 'batch', 'rounds', 'seeds']);
keepAsIs('schedule', useSchedule, ['mode', 'settings']);
keepAsIs('race', useRace, ['methods', 'seeds']);
keepAsIs('compress', useCompression, [
  'source',
  'path',
  'scale',
  'offset',
  'classes',
  'budget',
  'pruner',
  'parameters',
  'seeds',
]);

/** Neither what `reset` changes nor the view that is then put back counts as a change to save. */
export function restoreView(view: SavedView, reset: () => void): void {
  isRestoring = true;
  try {
    reset();
    for (const restore of restorers) restore(view);
  } finally {
    isRestoring = false;
  }
}
