/** What is kept of a distribution over the vocabulary, for each token that is scored. */
import type { Program } from '../../compute/device.ts';
import type { Value } from '../../compute/graph.ts';

/** The columns of a summary. */
export const summaryColumns = ['logprob', 'sumOfSquares', 'lse', 'first', 'second'] as const;
export const SUMMARY_WIDTH = summaryColumns.length;

/** Of logits as [tokens, vocabulary], given the id that really came next at each as [tokens, 1]. */
export function summariseLogits(logits: Value, next: Value): Value {
  const [top, probabilities] = [logits.largest(2), logits.map('Softmax')];
  const [largest, likeliest] = [top, probabilities].map((each) =>
    each.apply('ReduceMax', [], { axes: [1] }),
  );
  // One pass of exponentials gives this too, and the largest probability cannot underflow.
  const lse = largest.sub(likeliest.apply('Log', []));
  const sumOfSquares = probabilities.apply('ReduceSumSquare', [], { axes: [1] });
  return logits
    .cells(next)
    .sub(lse)
    .apply('Concat', [sumOfSquares, lse, top.sub(lse)], { axis: 1 });
}

/** For a graph that gives the logits of every position. `places` are those that are scored. */
export const summaryProgram: Program<'summary'> = {
  key: 'logit summary',
  build: (graph) => ({
    summary: summariseLogits(
      graph.input('logits').lookUp(graph.input('places', 'int64')),
      graph.input('next_ids', 'int64'),
    ),
  }),
};
