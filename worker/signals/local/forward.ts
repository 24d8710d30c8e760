/** One pass of a language model over a batch. */
import { InputError } from '../../../protocol/errors.ts';
import { listed } from '../../../protocol/words.ts';
import { floats, tensor, type Device } from '../../compute/device.ts';
import { defineTask } from '../../compute/task.ts';
import { tokenFeeds } from '../../features/encoders/feeds.ts';
import { Network, type Feed } from '../../features/encoders/network.ts';
import { inPasses } from '../../features/encoders/runner.ts';
import { decoderGraph } from './decoder.ts';
import { SUMMARY_WIDTH, summaryProgram } from './logit-summary.ts';
import type { LocalModel } from './model.ts';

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

async function summaryOf(
  model: LocalModel,
  windows: Window[],
  device: Device,
): Promise<Float32Array> {
  const { file, decoder } = model;
  const make = decoder && (() => decoderGraph(decoder.config, decoder.shards));
  const network = await Network.load(file, make);
  network.require('input_ids');
  const texts = windows.map(({ ids }) => [...ids]);
  const feeds = tokenFeeds(network, texts, 0);
  const [rows, length] = feeds.input_ids.shape;
  const scored = scoredPlaces(windows, length);
  if (decoder) {
    const lengths = {
      last_positions: { values: new Int32Array(rows).fill(length - 1), shape: [rows] },
      length: { values: Int32Array.of(length), shape: [1] },
    };
    return (await network.run(undefined, { ...feeds, ...scored, ...lengths }, [])).data;
  }

  const notCausal = (cause: string): InputError =>
    new InputError(`${file.path} ${cause}. Export it for text generation, with free shapes.`);
  if (!network.outputs.includes('logits'))
    throw notCausal(`gives ${listed([...network.outputs])}, but no logits`);
  if (rows < windows.length || texts.some((ids) => ids.length > length))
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
  return floats((await device.run(summaryProgram, { logits, places, next_ids: next })).summary);
}

/** For each window, a summary of the logits at each of its targets. */
export const scoreWindows = defineTask(
  import.meta.url,
  'score-windows',
  ({ model, windows }: { model: LocalModel; windows: Window[] }, { device }) =>
    inPasses(model.file, windows, async (some) => {
      const summary = await summaryOf(model, some, device);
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
