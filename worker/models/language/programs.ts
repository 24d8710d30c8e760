/**
 * The built-in language model's arithmetic. It reads the embeddings of the last few tokens and the
 * mean embedding of the prompt's gist, and has one hidden layer. That layer is tanh, whose
 * smoothness lets differences of gradients stand for curvature.
 */
import type { Program } from '../../compute/device.ts';
import type { Graph, Value } from '../../compute/graph.ts';
import type { Random } from '../../compute/random.ts';
import { adamUpdate } from '../adam.ts';
import { GIST } from './token-rows.ts';

export const WINDOW = 4;
const EMBEDDING = 32;
export const SQUARE_DECAY = 0.99;
const HIDDEN = 64;

/** The weights travel as one vector, in this order. */
function layerShapes(vocabulary: number): number[][] {
  return [
    [vocabulary, EMBEDDING],
    [WINDOW * EMBEDDING, HIDDEN],
    [EMBEDDING, HIDDEN],
    [1, HIDDEN],
    [HIDDEN, vocabulary],
    [1, vocabulary],
  ];
}

export function initialWeights(vocabulary: number, random: Random): Float32Array {
  const reaches = [0.5, (WINDOW * EMBEDDING) ** -0.5, 0, 0, HIDDEN ** -0.5, 0];
  const sizes = layerShapes(vocabulary).map(([rows, columns]) => rows * columns);
  const weights = new Float32Array(sizes.reduce((sum, size) => sum + size));
  let at = 0;
  sizes.forEach((size, layer) => {
    for (const end = at + size; at < end; at++) {
      weights[at] = (2 * random.next() - 1) * reaches[layer];
    }
  });
  return weights;
}

function forward(graph: Graph, vocabulary: number): Record<string, Value> {
  const [window, gist, next] = ['window', 'gist', 'next'].map((name) => graph.input(name, 'int64'));
  const [weights, shapes] = [graph.input('weights'), layerShapes(vocabulary)];
  const [table, ofRecent, ofPrompt, hiddenBias, output, outputBias] = weights
    .split(shapes.map(([rows, columns]) => rows * columns))
    .map((flat, layer) => flat.reshape(shapes[layer]));
  const recent = table.lookUp(window).reshape([-1, WINDOW * EMBEDDING]);
  const prompt = table.lookUp(gist).sum(1).reshape([-1, EMBEDDING]).div(GIST);
  const hidden = recent.times(ofRecent, prompt.times(ofPrompt, hiddenBias)).map('Tanh');
  const logits = hidden.times(output, outputBias);
  const chances = logits.map('Softmax');
  const layers = { weights, table, ofRecent, ofPrompt, output };
  const read = { window, gist, next, recent, prompt };
  return { ...layers, ...read, hidden, logits, chances, chance: chances.cells(next) };
}

/** The gradient of the tokens' losses, each times its `share`, summed. */
function backward(graph: Graph, pass: Record<string, Value>): Value {
  const { table, window, gist, next, recent, prompt, hidden, chances, chance } = pass;
  const shares = graph.input('shares');
  // The shares go on the narrow side of each product, which spares a pass over the vocabulary.
  const byLogits = chances.withCells(next, chance.sub(1));
  const slopes = shares.sub(hidden.mul(hidden).mul(shares));
  const byHidden = byLogits.timesTransposed(pass.output).mul(slopes);
  const byRecent = byHidden.timesTransposed(pass.ofRecent).reshape([-1, EMBEDDING]);
  const byGist = byHidden
    .timesTransposed(pass.ofPrompt)
    .reshape([-1, 1, EMBEDDING])
    .mul(graph.constant('float32', [GIST, 1], Array<number>(GIST).fill(1 / GIST)))
    .reshape([-1, EMBEDDING]);
  const [head, ...tail] = [
    table
      .mul(0)
      .addToRows(window.reshape([-1, 1]), byRecent)
      .addToRows(gist.reshape([-1, 1]), byGist),
    recent.transposedTimes(byHidden),
    prompt.transposedTimes(byHidden),
    byHidden.sum(0),
    hidden.mul(shares).transposedTimes(byLogits),
    shares.transposedTimes(byLogits),
  ].map((part) => part.reshape([-1]));
  return head.concat(tail);
}

function programOf<Output extends string>(
  name: string,
  finish: (pass: Record<string, Value>, graph: Graph) => Record<Output, Value>,
): (vocabulary: number) => Program<Output> {
  return (vocabulary) => ({
    key: `language ${name} ${vocabulary}`,
    build: (graph) => finish(forward(graph, vocabulary), graph),
  });
}

/** `chance` is the probability given to the token that does come next. */
export const chanceProgram = programOf('chance', ({ chance }) => ({ chance }));

export const detailProgram = programOf('detail', ({ chance, chances, logits }) => ({
  chance,
  brier: chances.mul(chances).sum(1).sub(chance.mul(2)).add(1).atLeast(0),
  topLogits: logits.largest(2),
}));

export const gradientProgram = programOf('gradient', (pass, graph) => ({
  gradient: backward(graph, pass),
}));

/** Forward pass, backward pass and Adam's update. */
export const stepProgram = programOf('step', (pass, graph) => ({
  chance: pass.chance,
  ...adamUpdate(pass.weights, backward(graph, pass), { squareDecay: SQUARE_DECAY }),
}));
