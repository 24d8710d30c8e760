import { OUTLIER_FENCE, outlierScores } from '../../audit/outliers.ts';
import { pointsIn } from '../../audit/points.ts';
import { asWholePictures } from '../../features/objects/pool.ts';
import { requireRoom } from '../../methods/room.ts';
import { remember } from '../../signals/signal.ts';
import { scoreHistogram } from '../score-histogram.ts';
import { defineStep, unchecked } from '../step.ts';

const LOWEST = 0.25;

export const outliers = defineStep({
  id: 'outliers',
  title: 'Outliers',
  summary: 'Drops rows that lie far from all the others, alone or in a small clump.',
  parameters: {
    threshold: {
      type: 'number',
      title: 'Outlier score',
      help: 'Rows above it are dropped. The audit flags those above 0.5.',
      stage: 'select',
      default: OUTLIER_FENCE,
      min: LOWEST,
      max: 1,
    },
  },
  readsEmbeddings: () => true,

  async run(context, { threshold }) {
    const demand = { title: 'the search for outliers', needs: ['features'] } as const;
    requireRoom(context.dataset.sources.name, context.pool, demand);
    // By its boxes, a picture of a rare object would be far from the rest.
    const pool = asWholePictures(context.pool, context.workspace.edited.original.features);
    const key = { name: 'outlier-scores', uses: [], memoryOnly: true };
    const scored = await remember(context, key, async () =>
      outlierScores(context, await pointsIn({ ...context, pool })),
    );
    if (!scored) return unchecked('Too few distinct rows reach this step to tell outliers.');
    const far = scored.filter(({ score }) => score > threshold);
    const scoreOf = new Map(far.map(({ row, score }) => [row, score]));
    const chart = {
      title: 'The most remote rows',
      xLabel: 'Outlier score',
      low: LOWEST,
      threshold,
    };
    return {
      drop: [...scoreOf.keys()],
      reasonOf: (row) => ({
        text: `lies far from the other rows (outlier score ${scoreOf.get(row)?.toFixed(2)})`,
      }),
      diagnostics: [
        scoreHistogram(
          scored.map(({ score }) => score),
          chart,
        ),
      ],
    };
  },
});
