import { UsageError } from '../../../protocol/errors.ts';
import type { MethodInfo } from '../../../protocol/methods/method.ts';
import type { ParameterValues, SignalKind } from '../../../protocol/methods/parameters.ts';
import { proxyCommittee } from '../committee.ts';
import { labelNoise } from '../label-noise.ts';
import type { Context } from '../signal.ts';
import { builtInSignals } from '../tokens/built-in.ts';
import { importSignals } from '../tokens/import.ts';
import { trainingDynamics } from '../training-dynamics.ts';
import { importCommittee } from './imported-committee.ts';
import { importLabelNoise } from './imported-label-noise.ts';
import type { Provider, Signals } from './provider.ts';

/** The small models that Winnow trains itself. */
const proxy: Provider = {
  reads: (source) => source === '',
  supplies: {
    async labelNoise(context) {
      return { pool: context.pool, noise: await labelNoise(context), warnings: [] };
    },
    dynamics: (context, _, { el2nAlone }) => trainingDynamics(context, el2nAlone),
    committee: (context, _, { models }) => proxyCommittee(context, models),
    tokens: builtInSignals,
  },
};

/** What the curator's own models have written. */
const file: Provider = {
  reads: () => true,
  supplies: { labelNoise: importLabelNoise, committee: importCommittee, tokens: importSignals },
};

/** The first that reads a source is asked. */
const providers: Provider[] = [proxy, file];

/** The source of each signal that a method declares, under these values. */
export function signalSources(method: MethodInfo, values: ParameterValues): Context['sources'] {
  const given = Object.entries(method.parameters).flatMap(([name, parameter]) =>
    parameter.type === 'file' && parameter.signal ? [[parameter.signal, values[name] ?? '']] : [],
  );
  return Object.fromEntries([...(method.signals ?? []).map((kind) => [kind, '']), ...given]);
}

/** A signal from the context's source for it. A method may ask only for those that it declares. */
export async function signalOf<Kind extends SignalKind>(
  context: Context,
  kind: Kind,
  options: Signals[Kind]['options'] = {},
): Promise<Signals[Kind]['value']> {
  const source = context.sources ? context.sources[kind] : '';
  if (source === undefined) throw new Error(`The method does not declare the signal ${kind}.`);
  const supply = providers.find(({ reads }) => reads(source))?.supplies[kind];
  if (!supply) throw new UsageError(`${source} cannot supply the signal ${kind}.`);
  return supply(context, source, options);
}
