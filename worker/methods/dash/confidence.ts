import { createMatrix, rowOf, sharedFloats, spans, type Matrix } from '../../compute/matrix.ts';
import { columnMoments, standardise } from '../../compute/scaling.ts';
import { defineTask } from '../../compute/task.ts';
import { FeatureStore } from '../../features/feature-store.ts';
import { labelProxy, proxyBlocks, readingsOf, type Reading } from '../../signals/label-proxy.ts';
import type { Context } from '../../signals/signal.ts';
import { workingFeatures } from '../../signals/working-features.ts';
import type { Perturbation } from './views.ts';

const SMOOTHING_HOPS = 2;
/** Smoothing holds two more copies of the features, so beyond this many values it is left out. */
const MOST_SMOOTHED_VALUES = 2 ** 25;
const TASK_ROWS = 8192;

type Graph = NonNullable<Perturbation['neighbours']>;

/** What the calibrated proxy, which saw no pseudo-label, makes of some pseudo-labels. */
export interface Confidence {
  /** The probability of the pseudo-label. */
  ofLabel: Float32Array;
  /** That of the proxy's own likeliest class. */
  ofLikeliest: Float32Array;
}

const averageNeighbours = defineTask(
  import.meta.url,
  'average-neighbours',
  (input: { from: Matrix; into: Matrix; graph: Graph; start: number; end: number }) => {
    const { from, into, graph, start, end } = input;
    for (let row = start; row < end; row++) {
      const near = graph.rows.subarray(row * graph.size, (row + 1) * graph.size);
      const [sum, members] = [rowOf(into, row), [row, ...near.filter((other) => other >= 0)]];
      for (const member of members) {
        const own = rowOf(from, member);
        for (let at = 0; at < sum.length; at++) sum[at] += own[at] / members.length;
      }
    }
  },
);

/** Each row becomes the mean of its neighbourhood, as in "Simplifying Graph Convolutional Networks". */
async function smoothed(context: Context, graph: Graph): Promise<Context> {
  const { pool, compute, job } = context;
  let features = await workingFeatures(context);
  for (let hop = 0; hop < SMOOTHING_HOPS; hop++) {
    const [from, into] = [features, createMatrix(features.rows, features.columns)];
    const inputs = spans(from.rows, TASK_ROWS).map((span) => ({ ...span, from, into, graph }));
    await compute.map(averageNeighbours, inputs, job, 'Checking the pseudo-labels');
    features = into;
  }
  standardise(features, columnMoments(features), 'shared');
  const store = new FeatureStore({ matrix: features }, `${pool.features.key} smoothed`);
  return { ...context, pool: { ...pool, features: store } };
}

/**
 * Where classes form clusters, Dash learns from them and is right far more often than a proxy of
 * the labels alone expects. A proxy on smoothed features sees those clusters too, and can still be
 * cross-validated. The one that predicts held-out labels better is used.
 */
async function bestInformed(context: Context, graph: Graph | undefined): Promise<Context> {
  if (!graph || (await workingFeatures(context)).data.length > MOST_SMOOTHED_VALUES) return context;
  const other = await smoothed(context, graph);
  return (await labelProxy(other)).loss <= (await labelProxy(context)).loss ? other : context;
}

const scoreLabels = defineTask(
  import.meta.url,
  'score-pseudo-labels',
  async (input: Reading & { offset: number; labels: Int32Array; into: Confidence }, context) => {
    const { offset, labels, into } = input;
    for await (const { rows, start, probabilities } of proxyBlocks(context.device, input)) {
      context.job.progress('', start / input.rows.length);
      for (let at = 0; at < rows.length; at++) {
        const own = rowOf(probabilities, at);
        into.ofLabel[offset + start + at] = own[labels[start + at]];
        into.ofLikeliest[offset + start + at] = own.reduce((a, b) => Math.max(a, b));
      }
    }
  },
);

/**
 * Dash's network has trained on its own guesses, so it is sure of them all, right or wrong.
 * `labels` are in step with `rows`, and count only the classes that have a label.
 */
export async function confidenceIn(
  context: Context,
  rows: Int32Array,
  labels: Int32Array,
  graph: Graph | undefined,
): Promise<Confidence> {
  const into = { ofLabel: sharedFloats(rows.length), ofLikeliest: sharedFloats(rows.length) };
  const readings = await readingsOf(await bestInformed(context, graph), rows);
  const inputs = readings.map((reading) => ({
    ...reading,
    labels: labels.slice(reading.offset, reading.offset + reading.rows.length),
    into,
  }));
  await context.compute.map(scoreLabels, inputs, context.job, 'Checking the pseudo-labels');
  return into;
}
