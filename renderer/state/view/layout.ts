import type { Update } from '../../../protocol/calls/calls.ts';
import type { Layout } from '../../../protocol/methods/results.ts';
import { call } from '../../engine/client.ts';
import { launchSeed } from '../../engine/launch.ts';
import { viewStore } from '../dataset/dataset-store.ts';
import { openDataset } from '../dataset/dataset.ts';
import { runJob, showError } from '../jobs.ts';

export const useLayout = viewStore<{ layout: Layout | null; settled: boolean }>(() => ({
  layout: null,
  settled: false,
}));

export async function layOut(): Promise<void> {
  const { id } = openDataset().handle;
  await runJob('layout', 'Laying out the map', async ({ signal, onUpdate }) => {
    const showFrames = (update: Update): void => {
      if (update.type === 'layout') useLayout.setState({ layout: update.layout });
      else onUpdate(update);
    };
    const layout = await call(id, 'layout', { seed: launchSeed }, { signal, onUpdate: showFrames });
    useLayout.setState({ layout, settled: true });
  }).catch(showError);
}
