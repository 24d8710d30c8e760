import { defineQueueMethod } from '../queue/queue-method.ts';
import { measured } from './measures.ts';
import { rankedBatch } from './ranked-batch.ts';

export const entropy = defineQueueMethod({
  id: 'entropy',
  title: 'Entropy',
  summary: 'A baseline: the rows whose probabilities are spread over the most classes.',
  citation: null,
  adaptation: null,
  caution: 'With many classes it takes rows unlike any class, and often loses to random.',
  intendedBudgets: {
    unit: 'per-class',
    least: 20,
    advice: 'With so few it can lose to random. Use USL first.',
  },
  needs: ['features', 'labels'],
  parameters: {},

  async next(context, size) {
    const score = {
      name: 'Entropy',
      help: 'How widely the model spreads its probabilities, in nats.',
      values: await measured(context, 'entropy'),
    };
    return rankedBatch(context.candidates, size, score, 'highest');
  },
});
