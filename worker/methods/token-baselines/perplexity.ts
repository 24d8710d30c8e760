import { groupRows, joinRows, sortedBy, valuesAt } from '../../compute/order.ts';
import { signalOf } from '../../signals/providers/providers.ts';
import { keptHistogram } from '../kept-histogram.ts';
import { sourceTables } from '../language/charts.ts';
import { sourcesOf } from '../language/groups.ts';
import { coverageOf, lacking } from '../language/needs.ts';
import { signalParameters } from '../language/parameters.ts';
import { windowPreference, windowReasons } from '../language/perplexity-windows.ts';
import { rowTokens, tokenLoss } from '../language/row-tokens.ts';
import { defineMethod } from '../method.ts';
import { apportion, sizesOf } from '../quotas.ts';

/** The share of the rows left out that lies below each window. */
const shareBelow: Record<string, number> = { low: 0, middle: 0.5, high: 1 };

const NO_SOURCES =
  'Neither a column nor the signals tell sources apart, so there is one window for all rows.';

export const perplexity = defineMethod({
  id: 'perplexity',
  title: 'Perplexity window',
  kind: 'subset',
  summary: 'A baseline for text: keeps the rows that a model finds easiest, middling or hardest.',
  citation: 'When Less is More: Investigating Data Pruning for Pretraining LLMs at Scale',
  adaptation: 'Perplexity is that of the response, where a row has a prompt.',
  caution:
    'A window is narrower than the data, and can lose to random rows. It has not been shown to beat them here.',
  needs: ['text'],
  signals: ['tokens'],
  choosesSize: false,
  parameters: {
    ...signalParameters,
    window: {
      type: 'choice',
      title: 'Window',
      help: 'Low perplexity is text that the model already predicts well.',
      stage: 'select',
      default: 'middle',
      choices: Object.keys(shareBelow),
    },
    perSource: {
      type: 'boolean',
      title: 'A window in each source',
      help: 'Keeps the mix of sources. One window over all rows can lose whole sources.',
      stage: 'select',
      default: false,
    },
  },

  async fit(context) {
    const signals = await signalOf(context, 'tokens');
    const values = valuesAt(signals.loss, context.pool.sourceRows);
    const { scored, unscored, warnings } = coverageOf(context.pool, signals, values);
    if (scored.length === 0) throw lacking(signals, 'The perplexity window', 'loss');
    const loss = { name: 'Loss', help: 'The logarithm of the perplexity.', values };
    const score = {
      name: 'Perplexity',
      help: 'Among how many tokens the model wavers, on average, as it reads the response.',
      values: values.map(Math.exp),
    };
    const [ranking, sources] = [sortedBy(scored, values), sourcesOf(context, signals)];
    return {
      model: { signals, loss, ranking, unscored, sources },
      scores: [score, loss],
      warnings,
    };
  },

  select({ pool }, { loss, ranking, unscored, sources }, budget, { window, perSource }) {
    const parts = perSource ? groupRows(ranking, sources.ofRow, sources.names.length) : [ranking];
    const quotas = apportion(Math.min(budget, ranking.length), sizesOf(parts));
    const windows = parts.map((part, at) => {
      const start = Math.floor(shareBelow[window] * (part.length - quotas[at]));
      return { ranking: part, start, rows: part.subarray(start, start + quotas[at]) };
    });
    return {
      rows: joinRows([...windows.map(({ rows }) => rows), unscored]).subarray(0, budget),
      preference: () => windowPreference(windows, unscored, loss.values),
      describe: (kept) => ({
        diagnostics: [keptHistogram(loss, kept), ...sourceTables(sources, loss, kept)],
        warnings: perSource && parts.length === 1 ? [NO_SOURCES] : [],
        reasonOf: windowReasons(pool, windows, loss.values),
      }),
    };
  },

  tokens: ({ pool }, { signals }, row) =>
    rowTokens(signals, pool.sourceRows[row], [tokenLoss(signals)]),
});
