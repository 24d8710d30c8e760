import type * as Tf from '@tensorflow/tfjs-core';
import type { Tensor } from '../device.ts';
import type { Plan } from '../graph.ts';
import { mapValues, type Backend, type Compiled } from './backend.ts';
import { tfjsOperators, type TensorFlow } from './tfjs-operators.ts';

/** Interprets a plan, operator by operator, on whichever backend TensorFlow.js was given. */
export class TfjsBackend implements Backend<Tf.Tensor> {
  private readonly tf: TensorFlow;

  constructor(tf: TensorFlow) {
    this.tf = tf;
  }

  compile(plan: Plan): Compiled<Tf.Tensor> {
    const { tf } = this;
    const operators = tfjsOperators(tf);
    const missing = plan.operations.find(({ operator }) => !(operator in operators));
    if (missing) throw new Error(`The TensorFlow.js device has no operator ${missing.operator}.`);
    const listed = new Map(plan.constants.map(({ name, values }) => [name, [...values]]));
    const constants = plan.constants.map(
      ({ name, type, shape, values }) =>
        [name, tf.tensor(values, shape, type === 'int64' ? 'int32' : 'float32')] as const,
    );

    return (given) =>
      tf.tidy(() => {
        const values = { ...given, ...Object.fromEntries(constants) };
        for (const { operator, inputs, outputs, attributes } of plan.operations) {
          const made = operators[operator]({
            inputs: inputs.map((name) => values[name]),
            attributes,
            integers: (at) => listed.get(inputs[at]) ?? [...values[inputs[at]].dataSync()],
          });
          [made].flat().forEach((value, at) => (values[outputs[at]] = value));
        }
        // A clone shares its memory, and can be released apart from an input or a twin output.
        return mapValues(plan.outputs, ({ name }) => tf.clone(values[name]));
      });
  }

  upload({ data, shape }: Tensor): Tf.Tensor {
    const narrow = data instanceof BigInt64Array ? Int32Array.from(data, Number) : data;
    return this.tf.tensor(narrow as Float32Array | Int32Array, [...shape]);
  }

  download(held: Tf.Tensor): Tensor {
    const values = held.dataSync();
    // A backend may give out the array that it goes on using.
    const data =
      values instanceof Float32Array ? values.slice() : BigInt64Array.from(values, BigInt);
    return { data, shape: held.shape };
  }

  shapeOf({ shape }: Tf.Tensor): readonly number[] {
    return shape;
  }

  release(held: Tf.Tensor): void {
    held.dispose();
  }
}
