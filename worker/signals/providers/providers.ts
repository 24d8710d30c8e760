import { basename } from 'node:path';
import { UsageError } from '../../../protocol/errors.ts';
import { DYNAMICS, PROXY_SOURCE } from '../../../protocol/methods/dynamics.ts';
import { MODEL, REFERENCE_MODEL } from '../../../protocol/methods/language-models.ts';
import type { MethodInfo } from '../../../protocol/methods/method.ts';
import type {
  Declarations,
  ParameterValues,
  SignalKind,
} from '../../../protocol/methods/parameters.ts';
import { quoted } from '../../../protocol/words.ts';
import { proxyCommittee } from '../committee.ts';
import { proxyLabelNoise } from '../label-checks.ts';
import { referenceFor } from '../local/catalogue.ts';
import { recordedDynamics } from '../recorded/dynamics.ts';
import { recordedCommittee } from '../recorded/ensemble.ts';
import { recordedLabelNoise } from '../recorded/in-sample-noise.ts';
import { openRecording } from '../recorded/recording.ts';
import type { Context, Source } from '../signal.ts';
import { builtInSignals } from '../tokens/built-in.ts';
import { importSignals } from '../tokens/import.ts';
import { trainingDynamics } from '../training-dynamics.ts';
import { outputsWord } from '../weak-evidence.ts';
import { importCommittee } from './imported-committee.ts';
import { importLabelNoise } from './imported-label-noise.ts';
import type { Provider, Signals } from './provider.ts';

/** The small models that Winnow trains itself. */
const proxy: Provider = {
  reads: ({ path }) => path === '',
  describe: () => PROXY_SOURCE,
  supplies: {
    async labelNoise(context) {
      return { pool: context.pool, noise: await proxyLabelNoise(context), warnings: [] };
    },
    dynamics: (context, _, options) => trainingDynamics(context, options),
    committee: (context, _, options) => proxyCommittee(context, options),
    tokens: builtInSignals,
  },
};

/** A training run of the curator's own model, epoch by epoch. */
const recording: Provider = {
  reads: ({ isRecording }) => isRecording === true,
  describe: async (context, { path }) => (await openRecording(context, path)).source,
  async shortfall(context, path, kind) {
    if (kind === 'dynamics') return undefined;
    const { name, hasPredictions, runs } = await openRecording(context, path);
    if (!hasPredictions) return `${name} has only losses, and this takes logits.`;
    const isSingle = kind === 'committee' && runs.length === 1 && runs[0].epochs.length === 1;
    return isSingle
      ? `${name} has one epoch, and this compares two epochs or two runs.`
      : undefined;
  },
  supplies: {
    labelNoise: recordedLabelNoise,
    dynamics: recordedDynamics,
    committee: recordedCommittee,
  },
};

/** A pretrained language model that runs on this machine. */
const languageModel: Provider = {
  reads: ({ isModel }) => isModel === true,
  describe: async (_, { path: model, referenceModel }) =>
    (await import('../local/model.ts')).describeModels({ model, referenceModel }),
  supplies: {
    tokens: async (context, _path, _options, source) =>
      (await import('../local/signals.ts')).localSignals(context, source),
  },
};

/** What else the curator's own models have written. */
const file: Provider = {
  reads: () => true,
  describe: ({ dataset }, { path }, kind) =>
    `the ${kind === 'tokens' ? 'token signals' : outputsWord(dataset)} in ${quoted(basename(path))}`,
  supplies: {
    async labelNoise(context, path) {
      const { values } = context.pool.target;
      if (!values) return importLabelNoise(context, path);
      return (await import('./imported-value-noise.ts')).importValueNoise(context, path, values);
    },
    committee: importCommittee,
    tokens: importSignals,
  },
};

/** The first that reads a source is asked. */
const providers: Provider[] = [proxy, recording, languageModel, file];

const PROXY: Source = { path: '' };

function providerOf(source: Source): Provider {
  return providers.find(({ reads }) => reads(source)) as Provider;
}

/** One that declares a reference model cannot do without it. */
function modelSource(parameters: Declarations, values: ParameterValues): Source {
  const [path, referenceModel] = [String(values[MODEL]), String(values[REFERENCE_MODEL] ?? '')];
  if (referenceModel || !(REFERENCE_MODEL in parameters))
    return { path, isModel: true, referenceModel: referenceModel || undefined };
  const suited = referenceFor(path);
  throw new UsageError(
    `This method sets the model against a better one with the same tokenizer. Give a reference model too${suited ? `, such as ${suited}` : ''}.`,
  );
}

/** The source of each signal that a method or a step declares, under these values. */
export function signalSources(
  { parameters, signals = [] }: Pick<MethodInfo, 'parameters' | 'signals'>,
  values: ParameterValues,
): NonNullable<Context['sources']> {
  const sources: Context['sources'] = Object.fromEntries(signals.map((kind) => [kind, PROXY]));
  const givenBy = new Map<SignalKind, string>();
  for (const [name, parameter] of Object.entries(parameters)) {
    const isModel = parameter.type === 'model' && name === MODEL;
    const kind = isModel ? 'tokens' : parameter.type === 'file' && parameter.signal;
    if (!kind) continue;
    sources[kind] ??= PROXY;
    if (!values[name]) continue;
    if (givenBy.has(kind))
      throw new UsageError(
        `Give ${givenBy.get(kind)} or ${name}, not both: one replaces the other.`,
      );
    givenBy.set(kind, name);
    sources[kind] = isModel
      ? modelSource(parameters, values)
      : { path: String(values[name]), isRecording: name === DYNAMICS };
    const secondary = parameter.type === 'file' && parameter.secondarySignal;
    if (secondary && !givenBy.has(secondary))
      sources[secondary] = { ...sources[kind], isSecondary: true };
  }
  if (values[REFERENCE_MODEL] && !values[MODEL])
    throw new UsageError('A reference model needs a model to be set against. Give that too.');
  return sources;
}

/** A phrase that names where a signal comes from. A recording that cannot serve is refused. */
export async function describeSource(
  context: Pick<Context, 'dataset' | 'job'>,
  kind: SignalKind,
  source: Source,
): Promise<string> {
  return providerOf(source).describe(context, source, kind);
}

/** A signal from the context's source for it. A method may ask only for those that it declares. */
export async function signalOf<Kind extends SignalKind>(
  context: Context,
  kind: Kind,
  options: Signals[Kind]['options'] = {},
): Promise<Signals[Kind]['value']> {
  const source = context.sources ? context.sources[kind] : PROXY;
  if (source === undefined) throw new Error(`The method does not declare the signal ${kind}.`);
  const supply = providerOf(source).supplies[kind];
  if (!supply) throw new UsageError(`${source.path} cannot supply the signal ${kind}.`);
  context.consulted?.set(kind, await describeSource(context, kind, source));
  return supply(context, source.path, options, source);
}

/** Why the source cannot give this kind of signal, so that the proxy stands in; else undefined. */
export async function shortfallOf(
  context: Pick<Context, 'dataset' | 'job'>,
  kind: SignalKind,
  source: Source,
): Promise<string | undefined> {
  const cause = await providerOf(source).shortfall?.(context, source.path, kind);
  return cause && `${cause} ${PROXY_SOURCE} stands in for it.`;
}

/** Runs a method, and adds whose signals it took, with a warning for a recording that it did not. */
export async function withSignalSource<
  Given extends Context,
  Result extends { warnings?: string[] },
>(
  context: Given,
  run: (context: Given) => Promise<Result>,
): Promise<Result & { signalSource?: string }> {
  const given = Object.entries(context.sources ?? {}) as [SignalKind, Source][];
  const [sources, consulted] = [{ ...context.sources }, new Map<SignalKind, string>()];
  const shortfalls = new Map<SignalKind, string | undefined>();
  for (const [kind, source] of given) {
    shortfalls.set(kind, await shortfallOf(context, kind, source));
    if (shortfalls.get(kind)) sources[kind] = PROXY;
  }
  const result = await run({ ...context, sources, consulted });
  const primary = given.filter(([, { isSecondary }]) => !isSecondary);
  const unused = primary.flatMap(([kind, { path, isRecording }]) =>
    isRecording && !consulted.has(kind)
      ? `${basename(path)} was not used: with these settings and labels, the method takes nothing from a recorded run.`
      : (shortfalls.get(kind) ?? []),
  );
  return {
    ...result,
    ...(consulted.size > 0 && { signalSource: [...new Set(consulted.values())].join(' and ') }),
    ...(unused.length > 0 && { warnings: [...unused, ...(result.warnings ?? [])] }),
  };
}
