import type { Update } from '../../protocol/calls.ts';
import { isCancelled, reportOf } from '../../protocol/errors.ts';
import type { Simulation, SimulationRequest } from '../../protocol/labelling.ts';
import { call } from '../engine/client.ts';
import { launchSeed } from '../engine/launch.ts';
import { datasetStore } from './dataset-store.ts';
import { editsKey, openDataset } from './dataset.ts';
import { runJob } from './jobs.ts';
import { useLabelling } from './labelling.ts';

interface SimulationState extends Pick<
  SimulationRequest,
  'methods' | 'batch' | 'rounds' | 'seeds'
> {
  simulation: Simulation | null;
  /** The key of the edits that it was made under. */
  edits: string;
  failure: string | null;
}

const initial: SimulationState = {
  methods: ['usl', 'cluster-margin', 'margin'],
  batch: 50,
  rounds: 8,
  seeds: 3,
  simulation: null,
  edits: '',
  failure: null,
};

export const useSimulation = datasetStore<SimulationState>(() => initial);

export async function runSimulation(): Promise<void> {
  const { methods, batch, rounds, seeds } = useSimulation.getState();
  const parameters = Object.fromEntries(
    methods.map((id) => [id, useLabelling.getState().parameters[id] ?? {}]),
  );
  const request = { methods, parameters, batch, rounds, seeds, seed: launchSeed };
  let sofar: Simulation = { rounds: [], basis: '', warnings: [] };
  useSimulation.setState({ simulation: null, edits: editsKey(), failure: null });
  await runJob('simulate', 'Simulating', async ({ signal, onUpdate }) => {
    const record = (update: Update): void => {
      if (update.type !== 'round') return onUpdate(update);
      sofar = { ...sofar, rounds: [...sofar.rounds, update.round] };
      useSimulation.setState({ simulation: sofar });
    };
    const { id } = openDataset().handle;
    const simulation = await call(id, 'simulate', request, { signal, onUpdate: record });
    useSimulation.setState({ simulation });
  }).catch(
    (error: unknown) =>
      isCancelled(error) || useSimulation.setState({ failure: reportOf(error).message }),
  );
}
