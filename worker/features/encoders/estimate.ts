import { OnnxSession, onnxValue } from '../../compute/devices/onnx-session.ts';
import { onnxModel } from '../../compute/onnx-model.ts';
import { sumOf } from '../../compute/order.ts';
import type { CatalogueEntry } from './catalogue.ts';
import { Layers } from './convert/layers.ts';
import { feedForward } from './convert/transformer.ts';
import { Weights } from './convert/weights.ts';
import type { Size } from './picture-settings.ts';
import { areSmall, PATCH_SIDE, sideForSmallPictures, USUAL_INPUT_SIDE } from './small-pictures.ts';

const PROBE = { tokens: 64, inputs: 384, hidden: 1536, repeats: 30 };
/** A whole model's time, over that of its operations at the probe's rate. */
const OVERHEAD = 1.5;
/** Reading a model's weights costs each row as much as this many more tokens would. */
const TOKENS_PER_PASS = 6;
/** What decoding a pixel costs, in the same operations. */
const OPERATIONS_PER_PIXEL = 1000;
const CHARACTERS_PER_TOKEN = 4.2;
const MOST_TEXT_TOKENS = 256;

/** By whether the block is quantised. */
const measuredRates = new Map<boolean, number>();

/**
 * Operations a second of one core in a feed-forward block. It takes a few hundredths of a
 * second. The block's result is narrow, since the page faults of a wide one would be timed too.
 */
function coreRate(quantised: boolean): number {
  const { tokens, inputs, hidden, repeats } = PROBE;
  const layers = new Layers(new Weights('', new Map()), quantised);
  const maps = [hidden, inputs].map((outputs) => ({
    weight: { shape: [outputs], values: new Float32Array(inputs * hidden) },
    bias: new Float32Array(outputs),
  }));
  const output = feedForward(layers, layers.graph.input('input'), maps, 'gelu');
  const session = new OnnxSession(onnxModel(layers.graph.plan({ output })), [output.name]);
  const input = onnxValue({ data: new Float32Array(tokens * inputs), shape: [tokens, inputs] });
  const times = Array.from({ length: repeats }, () => {
    const start = performance.now();
    session.run({ input });
    return (performance.now() - start) / 1000;
  });
  return (4 * tokens * inputs * hidden) / Math.min(...times);
}

function passOperations({ layers, width }: CatalogueEntry, tokens: number): number {
  const [products, attention] = [24 * width * width, 4 * tokens * width];
  return OVERHEAD * layers * (tokens + TOKENS_PER_PASS) * (products + attention);
}

/** What embedding each of these rows would cost the entry's fast form. */
export function textOperations(entry: CatalogueEntry, texts: string[]): number[] {
  return texts.map(({ length }) =>
    passOperations(entry, Math.min(MOST_TEXT_TOKENS, 2 + length / CHARACTERS_PER_TOKEN)),
  );
}

export function pictureOperations(entry: CatalogueEntry, sizes: Size[]): number[] {
  const grid =
    (areSmall(sizes) ? sideForSmallPictures(entry.width) : USUAL_INPUT_SIDE) / PATCH_SIDE;
  const pass = passOperations(entry, grid * grid + 1);
  return sizes.map(({ width, height }) => pass + OPERATIONS_PER_PIXEL * width * height);
}

/** The time that `threads` of this machine's cores take over `rows` like those sampled. */
export function estimatedSeconds(
  sampled: number[],
  rows: number,
  threads: number,
  quantised = true,
): number {
  const rate = measuredRates.get(quantised) ?? coreRate(quantised);
  measuredRates.set(quantised, rate);
  const operations = (rows * sumOf(sampled)) / Math.max(sampled.length, 1);
  return operations / (rate * Math.max(threads, 1));
}
