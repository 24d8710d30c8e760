/** The plot of confidence against variability, and the training dynamics that it shows. */
import type { CallOptions } from '../../../protocol/calls/calls.ts';
import { isCancelled, reportOf } from '../../../protocol/errors.ts';
import type { SavedView } from '../../../protocol/project/saved-view.ts';
import { call } from '../../engine/client.ts';
import { launchSeed } from '../../engine/launch.ts';
import { viewStore } from '../dataset/dataset-store.ts';
import { editsKey, openDataset } from '../dataset/dataset.ts';
import { editsSent } from '../dataset/edits.ts';
import { runJob } from '../jobs.ts';
import { useRecording, type ReadDynamics } from '../screens/signal-sources.ts';
import type { Camera } from './camera.ts';

export type CartographySettings = NonNullable<SavedView['cartography']>;

interface CartographyState extends CartographySettings {
  camera: Camera | null;
  /** The proxy's own training, which is run only once the plot asks for it. */
  proxy: ReadDynamics | null;
  failure: string | null;
}

export const useCartography = viewStore<CartographyState>(() => ({
  isShown: false,
  colourBy: 'correctness',
  camera: null,
  proxy: null,
  failure: null,
}));

export function showCartography(isShown: boolean): void {
  useCartography.setState({ isShown, camera: null, failure: null });
}

/** An empty path stands for the proxy. */
export async function readDynamics(path: string, job: CallOptions): Promise<ReadDynamics> {
  const { id } = openDataset().handle;
  await editsSent();
  const edits = editsKey();
  return { ...(await call(id, 'dynamics', { path, seed: launchSeed }, job)), path, edits };
}

/** The recording's, or else the proxy's while they are plotted. */
export function useDynamics(): ReadDynamics | null {
  const proxy = useCartography((state) => (state.isShown ? state.proxy : null));
  return useRecording((state) => state.read) ?? proxy;
}

/** Computes them for the labels as they now are. */
export async function updateDynamics(): Promise<void> {
  const { read } = useRecording.getState();
  const title = read ? 'Reading the training run' : 'Training the proxy';
  useCartography.setState({ failure: null });
  try {
    const dynamics = await runJob('dynamics', title, (job) => readDynamics(read?.path ?? '', job));
    if (!read) useCartography.setState({ proxy: dynamics });
    else if (useRecording.getState().read === read) useRecording.setState({ read: dynamics });
  } catch (error) {
    if (!isCancelled(error)) useCartography.setState({ failure: reportOf(error).message });
  }
}
