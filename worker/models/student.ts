import { floats, tensor, type Tensor } from '../compute/device.ts';
import { gatherRows, spans, type Matrix } from '../compute/matrix.ts';
import type { TaskContext } from '../compute/task.ts';
import { Adam } from './adam.ts';
import type { Examples } from './classifier.ts';
import { batchScale, proxyShape, type BothLayers, type LastLayer } from './proxy-learner.ts';
import { comparisonProgram, distilProgram, firstParameters } from './quantized.ts';
import { studentLogitsProgram, type StudentOutput, type StudentShape } from './quantized.ts';

/** The rate for Adam in "Efficient and Robust Quantization-aware Training via Adaptive Coreset Selection". */
const LEARNING_RATE = 1.25e-3;
const BLOCK_ROWS = 2048;

export interface Distillation {
  /** The weights of a trained proxy. */
  teacher: Float32Array;
  bits: number;
}

/** A low-bit copy of a teacher, which learns the teacher's probabilities. Labels play no part. */
export class Student {
  readonly examples: Examples;
  private readonly context: TaskContext;
  private readonly shape: StudentShape;
  private readonly teacher: Tensor<Float32Array>;
  private readonly adam: Adam;
  private parameters: Tensor;

  constructor(examples: Examples, context: TaskContext, { teacher, bits }: Distillation) {
    this.examples = examples;
    this.context = context;
    this.shape = { ...proxyShape(examples), bits };
    this.teacher = tensor(teacher.slice(), teacher.length);
    const parameters = firstParameters(teacher, this.shape);
    this.parameters = tensor(parameters, parameters.length);
    this.adam = new Adam(context.device, this.parameters);
  }

  /** Each layer's step between two levels of its weights. */
  get stepSizes(): number[] {
    return Array.from(floats(this.parameters).subarray(this.teacher.data.length), Math.exp);
  }

  /** Another student of the same teacher, which has learnt nothing yet. */
  untrained(): Student {
    const distillation = { teacher: this.teacher.data, bits: this.shape.bits };
    return new Student(this.examples, this.context, distillation);
  }

  /** The logits for a few thousand rows, row after row. */
  async predict(features: Matrix, rows: Int32Array): Promise<Float32Array> {
    const inputs = { rows: gatherRows(features, rows), parameters: this.parameters };
    return floats(
      (await this.context.device.run(studentLogitsProgram(this.shape), inputs)).outputs,
    );
  }

  /** Its own and its teacher's, for a few thousand rows, row after row. */
  async probabilities(rows: Int32Array): Promise<Record<'own' | 'taught', Float32Array>> {
    const { own, taught } = await this.compare(rows, ['own', 'taught']);
    return { own: floats(own), taught: floats(taught) };
  }

  async losses(rows: Int32Array): Promise<Float32Array> {
    const all = new Float32Array(rows.length);
    for (const { start, end } of spans(rows.length, BLOCK_ROWS)) {
      const { losses } = await this.compare(rows.subarray(start, end), ['losses']);
      all.set(floats(losses), start);
    }
    return all;
  }

  async step(
    rows: Int32Array,
    weights: Float32Array | undefined,
    rate: number,
  ): Promise<Float32Array> {
    const ones = new Float32Array(rows.length).fill(1);
    const shares = (weights ?? ones).map((weight) => weight * batchScale(rows));
    const inputs = {
      ...this.inputsFor(rows),
      shares: tensor(shares, rows.length, 1),
      ones: tensor(ones, 1, rows.length),
    };
    const stepped = await this.adam.step(distilProgram(this.shape), inputs, rate * LEARNING_RATE);
    this.parameters = stepped.parameters;
    return floats(stepped.losses);
  }

  async lastLayer(rows: Int32Array): Promise<LastLayer> {
    const { hidden, slopes } = await this.compare(rows, ['hidden', 'slopes']);
    return {
      inputs: tensor(floats(hidden), ...hidden.shape),
      slopes: tensor(floats(slopes), ...slopes.shape),
    };
  }

  async bothLayers(rows: Int32Array): Promise<BothLayers> {
    const { second } = await this.compare(rows, ['second']);
    return {
      ...(await this.lastLayer(rows)),
      features: gatherRows(this.examples.features, rows),
      lastWeights: floats(second),
      learningRate: LEARNING_RATE,
    };
  }

  private inputsFor(rows: Int32Array): Record<string, Tensor> {
    const { examples, parameters, teacher } = this;
    return { rows: gatherRows(examples.features, rows), parameters, teacher };
  }

  private compare<Name extends StudentOutput>(
    rows: Int32Array,
    names: Name[],
  ): Promise<Record<Name, Tensor>> {
    this.context.job.throwIfCancelled();
    return this.context.device.run(comparisonProgram(this.shape, names), this.inputsFor(rows));
  }
}
