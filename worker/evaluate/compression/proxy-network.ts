import { InputError } from '../../../protocol/errors.ts';
import { listed, quoted } from '../../../protocol/words.ts';
import { floats } from '../../compute/device.ts';
import { createMatrix } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { columnMoments } from '../../compute/scaling.ts';
import { defineTask } from '../../compute/task.ts';
import type { Features } from '../../features/features.ts';
import { isLabelled } from '../../features/pool.ts';
import { learners, trainClassifier, type Training } from '../../models/learner.ts';
import type { Layer } from '../../models/relu-chain.ts';
import { remember, type Context } from '../../signals/signal.ts';
import type { DenseNetwork } from './dense-network.ts';

const trainProxy = defineTask(import.meta.url, 'train-proxy', async (training: Training, context) =>
  floats((await trainClassifier(training, context)).weights),
);

/** A `Network` holds each layer as inputs × outputs and then its bias. Names are nn.Sequential's. */
function layersOf(flat: Float32Array, widths: number[]): Layer[] {
  let start = 0;
  return widths.slice(1).map((outputs, at) => {
    const weights = createMatrix(outputs, widths[at]);
    for (let input = 0; input < widths[at]; input++) {
      for (let output = 0; output < outputs; output++) {
        weights.data[output * widths[at] + input] = flat[start++];
      }
    }
    return { name: String(2 * at), weights, bias: flat.slice(start, (start += outputs)) };
  });
}

/**
 * The layer for the features as given. Scaling is column by column, so zeros stay zeros. Constant
 * columns are scaled to 0, so no pruner has kept a weight of theirs.
 */
function unscaled({ name, weights, bias }: Layer, features: Features): Layer {
  const [scaled, given] = [columnMoments(features.matrix), columnMoments(features.asGiven())];
  const factors = given.deviations.map((own, at) => (own > 0 ? scaled.deviations[at] / own : 0));
  const { rows, columns, data } = weights;
  const folded = createMatrix(rows, columns);
  const shifted = bias.map((sum, neuron) => {
    for (let input = 0, at = neuron * columns; input < columns; input++, at++) {
      folded.data[at] = data[at] * factors[input];
      sum += data[at] * scaled.means[input] - folded.data[at] * given.means[input];
    }
    return sum;
  });
  return { name, weights: folded, bias: shifted };
}

/** The MLP that judges comparisons, trained on the context's pool at its full width. */
export async function proxyNetwork(
  context: Context,
  features: Features,
  dataset: string,
): Promise<DenseNetwork> {
  const { pool, seed, compute, job } = context;
  if (!isLabelled(pool)) {
    throw new InputError(
      `${dataset}: the proxy needs labels of two classes or more. Without them, give a network of your own.`,
    );
  }
  const { labels, classNames } = pool.target;
  const examples = {
    features: await pool.features.resident(job),
    labels,
    classCount: classNames.length,
  };
  const training = { ...learners.mlp, examples, rows: positions(pool.size), seed };
  const [flat] = await remember(
    context,
    { name: 'dense proxy', uses: ['labels', 'seed'], parameters: learners.mlp },
    () => compute.map(trainProxy, [training], job, 'Training the proxy'),
  );
  return {
    name: 'the proxy',
    key: 'proxy',
    layers: layersOf(flat, [pool.features.columns, training.hidden, classNames.length]),
    inputsOf: (from, rows) => from.features.take(rows),
    classNames,
    tensorsOf: ([first, ...others]) =>
      [unscaled(first, features), ...others].flatMap(({ name, weights, bias }) => [
        { name: `${name}.weight`, shape: [weights.rows, weights.columns], values: weights.data },
        { name: `${name}.bias`, shape: [bias.length], values: bias },
      ]),
    takes:
      'It takes rows as "winnow embed" writes them: for vectors or pixels alone, just as the file has them.',
    gives: `Its outputs are, in order: ${listed(classNames.map(quoted), 12)}.`,
    warnings: [],
  };
}
