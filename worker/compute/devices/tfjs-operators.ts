import type * as Tf from '@tensorflow/tfjs-core';
import type { Attributes } from '../graph.ts';

export type TensorFlow = typeof Tf;

interface Operands {
  inputs: Tf.Tensor[];
  attributes: Attributes;
  /** The values of an input that gives a shape, an axis or a count. */
  integers: (input: number) => number[];
}

export type Operator = (operands: Operands) => Tf.Tensor | Tf.Tensor[];

/** The ONNX operators that our programs use, in TensorFlow.js. int64 is int32 here. */
export function tfjsOperators(tf: TensorFlow): Record<string, Operator> {
  const unary =
    (apply: (x: Tf.Tensor) => Tf.Tensor): Operator =>
    ({ inputs }) =>
      apply(inputs[0]);
  const binary =
    (apply: (a: Tf.Tensor, b: Tf.Tensor) => Tf.Tensor): Operator =>
    ({ inputs }) =>
      apply(inputs[0], inputs[1]);
  const counting = (length: number): Tf.Tensor => tf.range(0, length, 1, 'int32');
  const keeps = ({ keepdims }: Attributes): boolean => keepdims !== 0;

  /** Where the cells that `columns` names in each row lie, once the matrix is flat. */
  function flatPlaces({ shape: [rows, width = 1] }: Tf.Tensor, columns: Tf.Tensor): Tf.Tensor {
    const starts = tf.mul(counting(rows), tf.scalar(width, 'int32'));
    return tf.add(columns, tf.reshape(starts, [rows, 1]));
  }

  function product(a: Tf.Tensor, b: Tf.Tensor, turnA: boolean, turnB: boolean): Tf.Tensor {
    if (tf.getBackend() !== 'wasm') return tf.matMul(a, b, turnA, turnB);
    // WebAssembly's quick product takes neither operand transposed.
    return tf.matMul(turnA ? tf.transpose(a) : a, turnB ? tf.transpose(b) : b);
  }

  return {
    Add: binary(tf.add),
    Sub: binary(tf.sub),
    Mul: binary(tf.mul),
    Div: binary(tf.div),
    Max: binary(tf.maximum),
    Min: binary(tf.minimum),
    Round: unary(tf.round),
    Equal: binary(tf.equal),
    GreaterOrEqual: binary(tf.greaterEqual),
    Relu: unary(tf.relu),
    // WebAssembly's own sign is 0 for tiny values.
    Sign: unary((x) =>
      tf.sub(tf.cast(tf.greater(x, 0), 'float32'), tf.cast(tf.less(x, 0), 'float32')),
    ),
    Sqrt: unary(tf.sqrt),
    Exp: unary(tf.exp),
    Log: unary(tf.log),
    Tanh: unary(tf.tanh),
    Reciprocal: unary(tf.reciprocal),
    Softmax: unary(tf.softmax),
    LogSoftmax: unary(tf.logSoftmax),
    Cast: unary((x) => tf.cast(x, 'float32')),
    Hardmax: unary((x) => {
      const winners = tf.expandDims(tf.argMax(x, -1), -1);
      return tf.cast(tf.equal(winners, counting(x.shape[x.rank - 1])), 'float32');
    }),
    Gemm({ inputs: [a, b, bias], attributes }) {
      const sums = product(a, b, attributes.transA === 1, attributes.transB === 1);
      return bias ? tf.add(sums, bias) : sums;
    },
    ReduceSum: ({ inputs: [x], attributes, integers }) => tf.sum(x, integers(1), keeps(attributes)),
    ReduceMean: ({ inputs: [x], attributes }) => tf.mean(x, undefined, keeps(attributes)),
    ArgMax({ inputs: [x], attributes }) {
      const axis = Number(attributes.axis ?? 0);
      return keeps(attributes) ? tf.expandDims(tf.argMax(x, axis), axis) : tf.argMax(x, axis);
    },
    TopK({ inputs: [x], integers }) {
      const { values, indices } = tf.topk(x, integers(1)[0]);
      return [values, indices];
    },
    Gather({ inputs: [x, rows] }) {
      const gathered = tf.gather(x, tf.reshape(rows, [-1]));
      return tf.reshape(gathered, [...rows.shape, ...x.shape.slice(1)]);
    },
    GatherElements({ inputs: [x, columns] }) {
      const places = tf.reshape(flatPlaces(x, columns), [-1]);
      return tf.reshape(tf.gather(tf.reshape(x, [-1]), places), columns.shape);
    },
    ScatterElements({ inputs: [x, columns, values] }) {
      const places = tf.reshape(flatPlaces(x, columns), [-1, 1]);
      const spread = (cells: Tf.Tensor): Tf.Tensor =>
        tf.reshape(tf.scatterND(places, tf.reshape(cells, [-1]), [x.size]), x.shape);
      return tf.where(tf.greater(spread(tf.onesLike(values)), 0), spread(values), x);
    },
    ScatterND: ({ inputs: [x, rows, values] }) => tf.add(x, tf.scatterND(rows, values, x.shape)),
    Reshape: ({ inputs: [x], integers }) => tf.reshape(x, integers(1)),
    Split: ({ inputs: [x], attributes, integers }) =>
      tf.split(x, integers(1), Number(attributes.axis ?? 0)),
    Concat: ({ inputs, attributes }) => tf.concat(inputs, Number(attributes.axis)),
  };
}
