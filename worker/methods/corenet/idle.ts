/** Weights that cannot affect the outputs, on which a baseline would waste its budget. */
import { floats } from '../../compute/device.ts';
import { sliceRows, spans, type Matrix } from '../../compute/matrix.ts';
import { defineTask } from '../../compute/task.ts';
import { activationsOf, zerosLike, type Layer } from '../../models/relu-chain.ts';

const BLOCK_ROWS = 512;

/** For each layer, 1 for an input that is 0 on every row: a blank feature, or a dead neuron. */
export type IdleInputs = Uint8Array[];

export function allIdle(layers: Layer[]): IdleInputs {
  return layers.map(({ weights }) => new Uint8Array(weights.columns).fill(1));
}

/** Those of the `idle` inputs that are 0 on these rows too. */
export const stillIdle = defineTask(
  import.meta.url,
  'still-idle',
  async (input: { layers: Layer[]; rows: Matrix; idle: IdleInputs }, { device, job }) => {
    const { layers, rows } = input;
    const [activate, idle] = [activationsOf(device, layers), input.idle.map((own) => own.slice())];
    for (const span of spans(rows.rows, BLOCK_ROWS)) {
      job.throwIfCancelled();
      const activations = await activate(sliceRows(rows, span));
      idle.forEach((flags, layer) => {
        const values = floats(activations[layer]);
        for (let column = 0; column < flags.length; column++) {
          for (let at = column; flags[column] && at < values.length; at += flags.length) {
            if (values[at] !== 0) flags[column] = 0;
          }
        }
      });
    }
    return idle;
  },
);

/** Without the weights out of idle inputs, and those into dead neurons. */
export function withoutIdle(layers: Layer[], idle: IdleInputs): Layer[] {
  return layers.map((layer, at) => {
    const [{ rows, columns, data }, weights] = [layer.weights, zerosLike(layer.weights)];
    for (let neuron = 0; neuron < rows; neuron++) {
      if (idle[at + 1]?.[neuron]) continue;
      for (let input = 0, edge = neuron * columns; input < columns; input++, edge++) {
        if (!idle[at][input]) weights.data[edge] = data[edge];
      }
    }
    return { ...layer, weights };
  });
}
