/**
 * Low-bit weights with a step that is learned, as in "Learned Step Size Quantization" (LSQ). A
 * student's parameters are its real weights, laid out as a `Network`'s, then the logarithm of each
 * layer's step. Adam moves every parameter about equally far, which would overshoot a small step
 * itself; its logarithm changes by a share, and cannot turn it negative.
 */
import type { Program } from '../compute/device.ts';
import type { Graph, Value } from '../compute/graph.ts';
import { adamUpdate, type Moments } from './adam.ts';
import { backward, forward, layerSizes, reluSlope } from './network-programs.ts';
import type { NetworkShape } from './network-programs.ts';

const GRID_POINTS = 50;

/** It has hidden units. */
export interface StudentShape extends NetworkShape {
  bits: number;
}

function levelsOf(bits: number): { least: number; most: number } {
  return { least: -(2 ** (bits - 1)), most: 2 ** (bits - 1) - 1 };
}

/** The step with the least squared rounding error, on a grid up to the one that clips nothing. */
function fittedStep(values: Float32Array, bits: number): number {
  const { least, most } = levelsOf(bits);
  const largest = values.reduce((size, value) => Math.max(size, Math.abs(value)), 0) || 1;
  const tried = Array.from({ length: GRID_POINTS }, (_, at) => {
    const step = (largest * (at + 1)) / (most * GRID_POINTS);
    let error = 0;
    for (const value of values)
      error += (step * Math.min(most, Math.max(least, Math.round(value / step))) - value) ** 2;
    return { step, error };
  });
  return tried.reduce((best, each) => (each.error < best.error ? each : best)).step;
}

/** A student's parameters before any training: the teacher's weights, and steps fitted to them. */
export function firstParameters(teacher: Float32Array, shape: StudentShape): Float32Array {
  const [first, firstBias, second] = layerSizes(shape);
  const layers = [
    teacher.subarray(0, first),
    teacher.subarray(first + firstBias).subarray(0, second),
  ];
  const parameters = new Float32Array(teacher.length + layers.length);
  parameters.set(teacher);
  parameters.set(
    layers.map((weights) => Math.log(fittedStep(weights, shape.bits))),
    teacher.length,
  );
  return parameters;
}

interface Quantized {
  rounded: Value;
  /** From the gradient by the rounded weights, those by the real ones and by the step's logarithm. */
  gradients(byRounded: Value): [Value, Value];
}

/** Rounding counts as having a slope of 1 (the straight-through rule), and clipping as having none. */
export function quantized(weights: Value, logStep: Value, bits: number): Quantized {
  const [{ least, most }, step] = [levelsOf(bits), logStep.map('Exp')];
  const scaled = weights.div(step);
  const clipped = scaled.atLeast(least).apply('Min', [most]);
  const rounded = clipped.apply('Round', []).mul(step);
  return {
    rounded,
    gradients(byRounded) {
      const excess = scaled.sub(clipped);
      const byWeights = byRounded.sub(byRounded.mul(reluSlope(excess.mul(excess))));
      return [byWeights, byRounded.mul(rounded).sub(byWeights.mul(weights)).sum(0)];
    },
  };
}

interface StudentPass {
  parameters: Value;
  pass: Record<string, Value>;
  layers: Quantized[];
}

/** Biases stay in full precision. */
function studentPass(graph: Graph, shape: StudentShape): StudentPass {
  const parameters = graph.input('parameters');
  const [first, firstBias, second, secondBias, ...logSteps] = parameters.split([
    ...layerSizes(shape),
    1,
    1,
  ]);
  const layers = [first, second].map((own, at) => quantized(own, logSteps[at], shape.bits));
  const weights = layers[0].rounded.concat([firstBias, layers[1].rounded, secondBias]);
  return { parameters, layers, pass: forward(graph, shape, graph.input('rows'), weights) };
}

type Comparison = Record<'own' | 'taught' | 'slopes' | 'losses', Value>;

/** The loss is the Kullback-Leibler divergence, whose gradient is the soft cross-entropy's. */
function againstTeacher(
  graph: Graph,
  shape: StudentShape,
  pass: Record<string, Value>,
): Comparison {
  const { outputs } = forward(graph, shape, pass.rows, graph.input('teacher'));
  const [own, taught] = [pass.outputs.map('Softmax'), outputs.map('Softmax')];
  const logRatios = outputs.apply('LogSoftmax', []).sub(pass.outputs.apply('LogSoftmax', []));
  return { own, taught, slopes: own.sub(taught), losses: taught.mul(logRatios).sum(1).atLeast(0) };
}

/** The gradient of the batch's loss, which is the sum of `shares` × each row's. */
export function distillation(
  graph: Graph,
  shape: StudentShape,
): Record<'parameters' | 'gradient' | 'losses', Value> {
  const { parameters, pass, layers } = studentPass(graph, shape);
  const { slopes, losses } = againstTeacher(graph, shape, pass);
  const byRounded = backward(pass, slopes.mul(graph.input('shares')), graph.input('ones'));
  const [first, firstBias, second, secondBias] = byRounded.split(layerSizes(shape));
  const [[byFirst, byFirstStep], [bySecond, bySecondStep]] = [first, second].map((part, at) =>
    layers[at].gradients(part),
  );
  const gradient = byFirst.concat([firstBias, bySecond, secondBias, byFirstStep, bySecondStep]);
  return { parameters, gradient, losses };
}

const keyOf = (shape: StudentShape): string => `${shape.bits} bits ${layerSizes(shape).join()}`;

export function distilProgram(shape: StudentShape): Program<'parameters' | 'losses' | Moments> {
  return {
    key: `distil ${keyOf(shape)}`,
    resident: ['parameters', 'mean', 'square'],
    build(graph) {
      const { parameters, gradient, losses } = distillation(graph, shape);
      const { weights, ...moments } = adamUpdate(parameters, gradient);
      return { parameters: weights, losses, ...moments };
    },
  };
}

export function studentLogitsProgram(shape: StudentShape): Program<'outputs'> {
  return {
    key: `student logits ${keyOf(shape)}`,
    build: (graph) => ({ outputs: studentPass(graph, shape).pass.outputs }),
  };
}

export type StudentOutput = keyof Comparison | 'hidden' | 'second';

/** Runs the student and its teacher, and gives the outputs that are named. */
export function comparisonProgram<Name extends StudentOutput>(
  shape: StudentShape,
  names: Name[],
): Program<Name> {
  return {
    key: `student ${names.join()} ${keyOf(shape)}`,
    build(graph) {
      const { pass } = studentPass(graph, shape);
      const all = {
        hidden: pass.hidden,
        second: pass.second,
        ...againstTeacher(graph, shape, pass),
      };
      return Object.fromEntries(names.map((name) => [name, all[name]])) as Record<Name, Value>;
    },
  };
}
