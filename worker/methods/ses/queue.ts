import { joinRows } from '../../compute/order.ts';
import { defineQueueMethod } from '../queue/queue-method.ts';
import { sesParameters } from './parameters.ts';
import { ses } from './ses.ts';
import { chooseSpaced, rankByImportance } from './steps.ts';

const { score, cap, cutPerClass, cutoff } = sesParameters;

export const sesQueue = defineQueueMethod({
  id: ses.id,
  title: ses.title,
  summary: 'Needs no labels: offers atypical but well-connected rows, and no two too alike.',
  citation: ses.citation,
  adaptation:
    "The paper chooses one batch. In later ones, labelled rows count as already accepted: they block their neighbours and fill their cluster's cap. The cut-off follows the paper's results in place of a search. Above 10,000 rows the neighbours are approximate.",
  caution: 'Its first batches can lose to random by a wide margin, since it favours atypical rows.',
  needs: ['features'],
  signals: ['dynamics'],
  parameters: {
    ...sesParameters,
    score: {
      ...score,
      help: 'The distance to a cluster centre, a score from a recorded run, or a column of your own. Auto is aum with a run, and centre without.',
    },
    cutoff: {
      ...cutoff,
      help: 'The share of hardest rows to bar; below 0, of easiest. By default it follows the share of rows labelled.',
    },
    cutPerClass: { ...cutPerClass, title: 'Cut off in each cluster' },
    cap: { ...cap, title: 'Cluster cap' },
  },

  async next(context, size, settings) {
    const { model, scores, warnings } = await rankByImportance(context, settings);
    const isCandidate = new Uint8Array(context.pool.size);
    for (const row of context.candidates) isCandidate[row] = 1;
    const offered = (rows: Int32Array): Int32Array => rows.filter((row) => isCandidate[row]);
    const open = {
      structure: model.structure,
      hardness: { ...model.hardness, ranking: offered(model.hardness.ranking) },
      byImportance: offered(model.byImportance),
    };
    const held = joinRows(context.pool.target.members);
    const spaced = await chooseSpaced(context, open, size, settings, held);
    const { explanation, diagnostics } = await spaced.describe(spaced.rows);
    return { rows: spaced.rows, scores, explanation, diagnostics, warnings };
  },
});
