import type { ScoreColumn } from '../../../protocol/dataset/dataset.ts';
import { InputError } from '../../../protocol/errors.ts';
import { counted, formatCount, listed, quoted } from '../../../protocol/words.ts';
import { Random, seedFor } from '../../compute/random.ts';
import type { Metric } from '../../signals/directions.ts';
import { metricParameter } from '../../signals/directions.ts';
import { histogramOf } from '../diagnostics.ts';
import { defineQueueMethod, type QueueContext } from '../queue/queue-method.ts';
import { marginScore } from '../uncertainty/margin.ts';
import { lowest } from '../uncertainty/ranked-batch.ts';
import { drawnFrom, groupsChart, heightsChart } from './charts.ts';
import { cutTree, linkageTree } from './linkage.ts';
import { sweep } from './sweep.ts';

const USUAL_RATIO = 10;
const PROXY = 'proxy';

function columnMargins({ pool, candidates }: QueueContext, name: string): ScoreColumn {
  const given = pool.scores.get(name);
  if (!given) {
    const known = listed([PROXY, ...pool.scores.keys()], 12);
    throw new InputError(`There is no score ${quoted(name)}. The scores are: ${known}.`);
  }
  const values = new Float32Array(pool.size).fill(NaN);
  for (const row of candidates) {
    values[row] = given[row];
    if (Number.isFinite(values[row])) continue;
    throw new InputError(
      `Column ${quoted(name)}, row ${pool.sourceRows[row]}: an unlabelled row has no margin.`,
    );
  }
  return { name, help: 'Your column. Lower is taken as more uncertain.', values };
}

export const clusterMargin = defineQueueMethod({
  id: 'cluster-margin',
  title: 'Cluster-Margin',
  summary: 'For large batches: uncertain rows, without many near-copies of the same hard case.',
  citation: 'Batch Active Learning at Scale',
  adaptation:
    "It clusters the features rather than a network's hidden layer, so one tree serves every round. Above 4,096 rows it clusters within compact regions. By default the tree is cut so that the batch reaches every group of the shortlist.",
  caution:
    "The paper's cut by size favours isolated rows, and can lose to random on small batches.",
  intendedBudgets: {
    unit: 'rows',
    least: 1000,
    advice: 'A small batch has few near-copies to avoid. Use Margin.',
  },
  needs: ['features', 'labels'],
  parameters: {
    ratio: {
      type: 'number',
      title: 'Shortlist, in batches',
      help: 'How many uncertain rows to draw among. By default 10 batches, within half the unlabelled rows.',
      stage: 'select',
      default: null,
      min: 1,
      max: 1000,
    },
    cut: {
      type: 'choice',
      title: 'Cut the tree by',
      help: 'The finest cut at which the batch reaches every group, or the mean cluster size, as in the paper.',
      stage: 'select',
      default: 'batch',
      choices: ['batch', 'size'],
    },
    clusterSize: {
      type: 'number',
      title: 'Mean cluster size',
      help: "For a cut by size. By default the shortlist's length in batches.",
      stage: 'select',
      default: null,
      min: 1,
      max: 100_000,
    },
    margins: {
      type: 'score',
      title: 'Margins',
      help: "The proxy's, or a column from your own model in which lower means more uncertain.",
      stage: 'fit',
      default: PROXY,
      choices: [PROXY],
    },
    metric: metricParameter,
  },

  async next(context, size, { ratio: given, cut, clusterSize, margins, metric }) {
    const { pool, candidates, seed } = context;
    const score = margins === PROXY ? await marginScore(context) : columnMargins(context, margins);
    const ratio = given ?? Math.max(1, Math.min(USUAL_RATIO, candidates.length / 2 / size));
    const length = Math.min(candidates.length, Math.round(ratio * size));
    const shortlist = lowest(candidates, score.values, length);

    const tree = await linkageTree(context, metric as Metric);
    const mostClusters = Math.floor(pool.size / (clusterSize ?? ratio));
    const { groups, clusters } = cutTree(tree, pool.size, shortlist, (clusterCount, groupCount) =>
      cut === 'size' ? clusterCount > mostClusters : groupCount > size,
    );
    const random = new Random(seedFor(seed, 'cluster-margin', candidates.length));
    const rows = sweep(groups, random).slice(0, size);

    const plain = shortlist.subarray(0, size);
    const reached = (batch: Int32Array): string =>
      formatCount(drawnFrom(groups, batch).filter(Boolean).length);
    const groupOf = new Float32Array(pool.size).fill(NaN);
    groups.forEach((group, at) => group.forEach((row) => (groupOf[row] = at)));
    const help = "A shortlisted row's cluster, numbered from the one that holds the lowest margin.";
    const marks = [{ x: score.values[shortlist[length - 1]], label: 'End of the shortlist' }];
    return {
      rows,
      scores: [score, { name: 'Group', help, values: groupOf }],
      explanation:
        `The batch reaches ${reached(rows)} of the ${counted(groups.length, 'group')} in a shortlist ` +
        `of ${counted(length, 'row')}. Margin alone would reach ${reached(plain)}.`,
      diagnostics: [
        histogramOf(
          'Where the shortlist lies',
          score.name,
          [{ name: 'Unlabelled rows', values: score.values }],
          marks,
        ),
        groupsChart(groups, rows, plain),
        heightsChart(tree.heights, pool.size, clusters),
      ],
    };
  },
});
