import { joinRows, rowsWhere, valuesAt } from '../../compute/order.ts';
import { defineTask } from '../../compute/task.ts';
import { signalOf } from '../../signals/providers/providers.ts';
import { coverageOf, lacking } from '../language/needs.ts';
import { signalParameters } from '../language/parameters.ts';
import { windowPreference, windowReasons } from '../language/perplexity-windows.ts';
import { rowTokens, tokenLoss } from '../language/row-tokens.ts';
import { defineMethod } from '../method.ts';
import { maskOfRows } from '../preference.ts';
import { lossCurve, windowCharts } from './charts.ts';
import { CITATION, READING, slidingParameters } from './parameters.ts';
import { readTrace } from './read-trace.ts';
import { explainRound, givenCentres, lastStretch, roundTripParameters } from './round-trip.ts';
import { mixOf, oneSource } from './sources.ts';
import { shifted, trendOf } from './trend.ts';
import { rankSources, rowsIn, windowsOf, type Source } from './windows.ts';

const rank = defineTask(
  import.meta.url,
  'rank-sources',
  ({ sources, losses }: { sources: Source[]; losses: Float32Array }) =>
    rankSources(sources, losses),
);

export const sst = defineMethod({
  id: 'sst',
  title: 'Spaced scheduling (SST)',
  kind: 'subset',
  summary:
    "For a mix of sources: keeps a band of perplexity in each, and moves the bands by your own training's loss.",
  citation: CITATION,
  adaptation: `One frozen window is the paper's static baseline. SST itself is a round trip: train on the rows, then bring back the loss trace, fresh signals and the centres. Classes stand in where nothing names the sources. ${READING}`,
  caution:
    "Random rows from each source are a strong baseline in the paper's own appendix, and in a short fine-tune SST beat a fixed random subset, but not as many steps on all the rows.",
  needs: ['text'],
  signals: ['tokens'],
  choosesSize: false,
  parameters: { ...signalParameters, ...roundTripParameters, ...slidingParameters },

  async fit(context) {
    const { pool, compute, job } = context;
    const signals = await signalOf(context, 'tokens');
    const losses = valuesAt(signals.loss, pool.sourceRows);
    const { scored, unscored, warnings } = coverageOf(pool, signals, losses);
    if (scored.length === 0) throw lacking(signals, 'SST', 'loss');

    const single = 'Nothing names the sources, so there is one window.';
    const mix = await mixOf(context, () => oneSource(pool.size, single), signals.sources);
    const mixes = [mix, oneSource(pool.size)];
    const inputs = mixes.map(({ sources }) => ({ sources, losses }));
    const rankings = await compute.map(rank, inputs, job, 'Ranking the rows');
    const [apart, together] = mixes.map(({ basis }, at) => ({ basis, sources: rankings[at] }));

    const help = `How hard the response is to predict, by ${signals.origin}.`;
    return {
      model: { signals, losses, unscored, apart, together },
      scores: [{ name: 'Log perplexity', help, values: losses }],
      warnings: [...warnings, ...mix.warnings],
    };
  },

  async select({ pool, job }, { losses, unscored, apart, together }, budget, parameters) {
    const { pooled, since, shift, shares } = parameters;
    const { sources, basis } = pooled ? together : apart;
    const trace = parameters.trace ? await readTrace(parameters.trace, since, job) : undefined;
    const trend = trace && trendOf(lastStretch(trace, parameters), parameters);

    const names = sources.map(({ name }) => name);
    const centres = givenCentres(names, parameters).map((centre) =>
      shifted(centre, trend?.move ?? 'hold', shift),
    );
    const windows = windowsOf(sources, centres, budget, shares);
    const rows = joinRows([rowsIn(windows), unscored]).subarray(0, budget);
    return {
      rows,
      preference: () => windowPreference(windows, unscored, losses),
      describe(kept) {
        const isKept = maskOfRows(kept, pool.size);
        const filled = windows.map((window) => ({
          ...window,
          rows: rowsWhere(window.ranking, (row) => isKept[row] === 1),
        }));
        return {
          explanation: `${basis} ${explainRound(windows, trend, parameters)}`,
          diagnostics: [
            ...(trace && trend ? [lossCurve(trace, [trend])] : []),
            ...windowCharts(filled, losses, pool.sourceRows),
          ],
          warnings: trace?.warnings,
          reasonOf: windowReasons(pool, windows, losses),
        };
      },
    };
  },

  tokens: ({ pool }, { signals }, row) =>
    rowTokens(signals, pool.sourceRows[row], [tokenLoss(signals)]),
});
