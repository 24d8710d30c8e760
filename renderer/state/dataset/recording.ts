/** Attaching recorded training runs to the open dataset, and choosing among them. */
import type { CallOptions } from '../../../protocol/calls/calls.ts';
import type { AttachedRecording } from '../../../protocol/dataset/recordings.ts';
import { isCancelled, reportOf } from '../../../protocol/errors.ts';
import type { Run } from '../../../protocol/methods/results.ts';
import { withRecording } from '../../../protocol/project/signal-sources.ts';
import { activeSteps, NO_METHOD } from '../../../protocol/steps/steps.ts';
import { quoted } from '../../../protocol/words.ts';
import { call } from '../../engine/client.ts';
import { cancelJobs, dismissError, runJob, showError } from '../jobs.ts';
import { useLabelling } from '../screens/labelling.ts';
import { useReview } from '../screens/review.ts';
import { choose, runAnew } from '../screens/run.ts';
import { changeSettings, useSchedule } from '../screens/schedule.ts';
import {
  adoptTokenSource,
  declaredBy,
  useRecording,
  useSources,
} from '../screens/signal-sources.ts';
import { readDynamics, showCartography } from '../view/cartography.ts';
import { showScreen, useView } from '../view/view.ts';
import { fileName } from './attachments.ts';
import { openDataset, useDataset } from './dataset.ts';

type Reading = Omit<ReturnType<typeof useRecording.getState>, 'failure'>;

async function read(path: string, job: CallOptions): Promise<Reading> {
  const { steps } = await call(openDataset().handle.id, 'offeredSteps', {}, job);
  return { read: await readDynamics(path, job), stepKinds: steps };
}

/** Select answers again at once, and each other screen when it is next on show. */
function forgetResults(): void {
  cancelJobs('audit', 'dynamics');
  useReview.setState({ audit: null, pair: null, started: false });
  const [{ queue }, { made }] = [useLabelling.getState(), useSchedule.getState()];
  if (!queue || queue.signalSource) {
    cancelJobs('queue');
    useLabelling.setState({ queue: null, started: false });
  }
  if (!made || made.schedule.signalSource) changeSettings({});
  runAnew();
}

/** Counts the readings of a chosen run, so that one which ends knows whether it is the latest. */
let readings = 0;

/** Reads the chosen run. Results wait for that, and fall back on the proxy if it fails. */
export async function readChosenRecording(): Promise<void> {
  const [{ dynamics: path, recordings }, { open }] = [useSources.getState(), useDataset.getState()];
  const own = ++readings;
  if (!open || path === undefined) return;
  const name = quoted(fileName(path));
  const outdated = `The rows of ${open.summary.name} have changed in number or order since ${name} was attached, and a recording knows rows only by their position.`;
  const outcome = recordings.find((each) => each.path === path)?.isOutdated
    ? { failure: outdated }
    : await runJob('recording', 'Reading the training run', (job) => read(path, job)).catch(
        (error: unknown) => ({
          failure: isCancelled(error) ? `${name} was not read.` : reportOf(error).message,
        }),
      );
  if (own !== readings) return;
  useRecording.setState(outcome);
  forgetResults();
}

/** Undefined chooses the proxy. Choosing a run again reads it again, with any epochs it has gained. */
export function chooseRecording(path: string | undefined): void {
  const wasInUse = useRecording.getState().read !== null;
  cancelJobs('recording');
  useSources.setState({ dynamics: path });
  useRecording.setState({ read: null, failure: null });
  if (wasInUse || path !== undefined) forgetResults();
  else choose({});
  void readChosenRecording();
}

/** A run that does not suit the dataset is refused, and changes nothing. */
export async function attachRecording({ path, isCopy }: AttachedRecording): Promise<void> {
  dismissError();
  try {
    const reading = await runJob('recording', 'Reading the training run', (job) => read(path, job));
    const wasLabelling = useLabelling.getState().started;
    readings++;
    useSources.setState((sources) => withRecording(sources, { path, isCopy }));
    useRecording.setState({ ...reading, failure: null });
    forgetResults();
    if (reading.read?.confidence.some(Number.isFinite)) showCartography(true);
    // These screens would show no sign of it.
    const { screen } = useView.getState();
    const isLabelling = screen === 'label' && wasLabelling;
    if (!['select', 'review', 'compare'].includes(screen) && !isLabelling) showScreen('select');
  } catch (error) {
    showError(error);
  }
}

/** The folder itself is never touched. */
export function removeRecording(path: string): void {
  const { dynamics, recordings } = useSources.getState();
  useSources.setState({ recordings: recordings.filter((each) => each.path !== path) });
  if (dynamics === path) chooseRecording(undefined);
}

/** For a curator who vouches for the rows' order. The engine still checks what it can. */
export function trustRecording(path: string): void {
  useSources.setState(({ recordings }) => ({
    recordings: recordings.map((each) =>
      each.path === path ? { ...each, isOutdated: false } : each,
    ),
  }));
  chooseRecording(path);
}

/** Goes back to the signals that a saved or measured run used. Those that it had no use for stay. */
export function adoptSourcesOf({ method: id, parameters = {}, steps }: Run): void {
  const declared =
    id === NO_METHOD
      ? {}
      : openDataset().summary.methods.find((each) => each.id === id)?.parameters;
  adoptTokenSource(declared, parameters);

  const active = activeSteps(steps);
  const [path] = [parameters, ...active.map((step) => step.parameters)].flatMap((values) =>
    values?.dynamics ? [String(values.dynamics)] : [],
  );
  const couldUse = [declared, ...active.map(declaredBy)].some((each) => each?.dynamics);
  const { dynamics, recordings } = useSources.getState();
  if (path === dynamics || (path === undefined && !couldUse)) return;
  if (path !== undefined && !recordings.some((each) => each.path === path))
    useSources.setState({ recordings: [...recordings, { path }] });
  chooseRecording(path);
}
