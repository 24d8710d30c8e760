/** One pass of a language model over a batch. */
import { InputError } from '../../../protocol/errors.ts';
import { listed } from '../../../protocol/words.ts';
import { CpuDevice } from '../../compute/cpu-device.ts';
import { floats, tensor } from '../../compute/device.ts';
import { spans } from '../../compute/matrix.ts';
import { defineTask } from '../../compute/task.ts';
import { tokenFeeds } from '../../features/encoders/feeds.ts';
import type { ModelFile } from '../../features/encoders/folder.ts';
import { Network, type Feed } from '../../features/encoders/network.ts';
import { inPasses } from '../../features/encoders/runner.ts';
import { decoderGraph } from './decoder.ts';
import { SUMMARY_WIDTH, summaryProgram } from './logit-summary.ts';
import type { LocalModel } from './model.ts';

/** The logits of so many tokens take 25 to 80 MB. */
const HEAD_TOKENS = 128;

/** Whatever the chosen device, since the logits are made here and are large. */
const processor = new CpuDevice();

/** Tokens that fit the model's context. Its first is never a target. */
export interface Window {
  ids: Int32Array;
  target: Uint8Array;
}

/** The batch's positions whose next token is a target, and those tokens. */
function scoredPlaces(windows: Window[], length: number): Record<'places' | 'next_ids', Feed> {
  const [places, next]: number[][] = [[], []];
  windows.forEach(({ ids, target }, row) =>
    target.forEach((isTarget, at) => {
      if (!isTarget) return;
      places.push(row * length + at - 1);
      next.push(ids[at]);
    }),
  );
  return {
    places: { values: Int32Array.from(places), shape: [places.length] },
    next_ids: { values: Int32Array.from(next), shape: [next.length, 1] },
  };
}

/** What an export that was made for generating text takes besides, at the start of a text. */
function emptyPast(network: Network, rows: number): Record<string, Feed> {
  const past = network.inputs
    .filter((name) => name.startsWith('past_key_values'))
    .map((name) => {
      const [heads, size] = [1, 3].map((axis) => network.fixedLength(name, axis) ?? 1);
      return [name, { values: new Float32Array(), shape: [rows, heads, 0, size] }];
    });
  return {
    ...Object.fromEntries(past),
    use_cache_branch: { values: Int32Array.of(0), shape: [1] },
    num_logits_to_keep: { values: Int32Array.of(0), shape: [] },
  };
}

function feedsOf(network: Network, windows: Window[]): Record<string, Feed> {
  network.require('input_ids');
  const texts = windows.map(({ ids }) => [...ids]);
  return tokenFeeds(network, texts, 0);
}

async function summaryByWeights(
  file: ModelFile,
  decoder: NonNullable<LocalModel['decoder']>,
  windows: Window[],
): Promise<Float32Array> {
  const load = (name: 'body' | 'head'): Promise<Network> =>
    Network.load(file, { name, make: () => decoderGraph(name, decoder) });
  const [body, head] = [await load('body'), await load('head')];
  const feeds = feedsOf(body, windows);
  const [rows, length] = feeds.input_ids.shape;
  const { places, next_ids: next } = scoredPlaces(windows, length);
  const lengths = {
    last_positions: { values: new Int32Array(rows).fill(length - 1), shape: [rows] },
    length: { values: Int32Array.of(length), shape: [1] },
  };
  const { data, shape } = await body.run(undefined, { ...feeds, places, ...lengths }, []);
  const [count, width] = shape;
  const summary = new Float32Array(count * SUMMARY_WIDTH);
  for (const { start, end } of spans(count, HEAD_TOKENS)) {
    const some = {
      states: { values: data.subarray(start * width, end * width), shape: [end - start, width] },
      next_ids: { values: next.values.slice(start, end), shape: [end - start, 1] },
    };
    summary.set((await head.run(undefined, some, [])).data, start * SUMMARY_WIDTH);
  }
  return summary;
}

async function summaryByExport(file: ModelFile, windows: Window[]): Promise<Float32Array> {
  const network = await Network.load(file);
  const feeds = feedsOf(network, windows);
  const [rows, length] = feeds.input_ids.shape;
  const scored = scoredPlaces(windows, length);
  const notCausal = (cause: string): InputError =>
    new InputError(`${file.path} ${cause}. Export it for text generation, with free shapes.`);
  if (!network.outputs.includes('logits'))
    throw notCausal(`gives ${listed([...network.outputs])}, but no logits`);
  if (rows < windows.length || windows.some(({ ids }) => ids.length > length))
    throw notCausal('takes inputs of one shape only');
  // Padding comes after every real token, so it needs no mask, which some exports take for lengths.
  feeds.attention_mask.values.fill(1);
  const { data, shape } = await network.run(undefined, { ...feeds, ...emptyPast(network, rows) }, [
    'logits',
  ]);
  const [places, next] = [scored.places, scored.next_ids].map(({ values, shape: own }) =>
    tensor(BigInt64Array.from(values, BigInt), ...own),
  );
  if (shape.length !== 3 || shape[1] !== length || next.data.some((id) => id >= shape[2]))
    throw notCausal(`gives logits of shape [${shape.join(', ')}], not one for each token and word`);
  const logits = tensor(data, rows * length, shape[2]);
  return floats((await processor.run(summaryProgram, { logits, places, next_ids: next })).summary);
}

/** For each window, a summary of the logits at each of its targets. */
export const scoreWindows = defineTask(
  import.meta.url,
  'score-windows',
  ({ model, windows }: { model: LocalModel; windows: Window[] }) =>
    inPasses(model.file, windows, async (some) => {
      const summary = await (model.decoder
        ? summaryByWeights(model.file, model.decoder, some)
        : summaryByExport(model.file, some));
      if (!summary.every(Number.isFinite))
        throw new InputError(`${model.file.path} gives logits that are not finite numbers.`);
      let end = 0;
      return some.map(({ target }) => {
        const start = end;
        end += SUMMARY_WIDTH * target.reduce((sum, each) => sum + each, 0);
        return summary.slice(start, end);
      });
    }),
);
