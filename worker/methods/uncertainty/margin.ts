import type { ScoreColumn } from '../../../protocol/dataset/dataset.ts';
import { defineQueueMethod, type QueueContext } from '../queue/queue-method.ts';
import { measured } from './measures.ts';
import { rankedBatch } from './ranked-batch.ts';

export async function marginScore(context: QueueContext): Promise<ScoreColumn> {
  return {
    name: 'Margin',
    help: 'The gap between the two likeliest classes. Near 0, the model cannot tell them apart.',
    values: await measured(context, 'margin'),
  };
}

export const margin = defineQueueMethod({
  id: 'margin',
  title: 'Margin',
  summary: 'A strong, simple choice: the rows that the model finds torn between two classes.',
  citation: null,
  adaptation: null,
  caution: null,
  needs: ['features', 'labels'],
  parameters: {},

  next: async (context, size) =>
    rankedBatch(context.candidates, size, await marginScore(context), 'lowest'),
});
