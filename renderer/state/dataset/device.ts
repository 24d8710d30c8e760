import type { DeviceReport } from '../../../protocol/dataset/dataset.ts';
import { datasetStore } from './dataset-store.ts';

/**
 * The device that took over since the dataset's summary was made, if one did. Each dataset has
 * its own process, which tries the chosen device afresh.
 */
export const useHandover = datasetStore<{ device: DeviceReport | null }>(() => ({ device: null }));

export function noteHandover(device: DeviceReport): void {
  if (!useHandover.getState().device) useHandover.setState({ device });
}
