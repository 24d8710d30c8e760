import type { Curve, Diagnostic } from '../../../protocol/methods/diagnostics.ts';
import { rounded } from '../../../protocol/words.ts';
import { sumOf, valuesAt } from '../../compute/order.ts';
import { histogramOf } from '../diagnostics.ts';
import { seriesOf } from '../schedule/coverage.ts';
import type { RoundRows } from '../schedule/schedule-method.ts';
import { meanOf, type Stratum } from './strata.ts';

const LEAST_SHOWN_LOSS = 1e-6;
const MOST_LISTED_STRATA = 12;

/** One epoch's draw, with the losses that it was made on. */
export interface Draw extends Required<RoundRows> {
  losses: Float32Array;
  strata: Stratum[];
  draws: number[];
}

export interface EpochFigures {
  /** The percent drawn of the strata at level 0, at level 1, and above. */
  rates: number[];
  loss: { known: number; weighted: number; unweighted: number };
  count: number;
  /** (Σ w)² / Σ w². */
  effectiveCount: number;
}

export function figuresOf({ losses, strata, draws, rows, weights }: Draw): EpochFigures {
  const rates = [0, 1, 2].map((band) => {
    const inBand = [...strata.keys()].filter((at) => Math.min(2, strata[at].level) === band);
    const size = sumOf(inBand.map((at) => strata[at].rows.length));
    return (100 * sumOf(inBand.map((at) => draws[at]))) / (size || 1);
  });
  const drawn = valuesAt(losses, rows);
  const weighted = meanOf(drawn.map((loss, at) => loss * weights[at]));
  return {
    rates,
    loss: { known: meanOf(losses), weighted, unweighted: meanOf(drawn) },
    count: rows.length,
    effectiveCount: rows.length / meanOf(weights.map((weight) => weight ** 2)),
  };
}

function lastDrawCharts({ losses, rows, strata, draws }: Draw, base: number): Diagnostic[] {
  const logarithm = (loss: number): number => Math.log10(Math.max(loss, LEAST_SHOWN_LOSS));
  const [logs, mean] = [losses.map(logarithm), meanOf(losses)];
  return [
    histogramOf(
      'Losses at the last draw',
      'Loss (log₁₀)',
      [
        { name: 'Drawn', values: valuesAt(logs, rows) },
        { name: 'All', values: logs },
      ],
      [{ x: logarithm(mean), label: 'Mean' }],
    ),
    {
      type: 'table',
      title: 'Strata of the last draw',
      columns: ['Loss above', 'Rows', 'Drawn', 'Weight'],
      rows: strata
        .slice(0, MOST_LISTED_STRATA)
        .map(({ level, rows: { length } }, at) => [
          level === 0 ? 0 : rounded(mean * base ** (level - 1)),
          length,
          draws[at],
          rounded((length / draws[at]) * (rows.length / losses.length)),
        ]),
    },
  ];
}

export function srsCharts(
  epochs: EpochFigures[],
  last: Draw,
  ranks: number[],
  { base, stableRank }: { base: number; stableRank: string },
): Diagnostic[] {
  const curve = (title: string, yLabel: string, series: Curve['series']): Curve => ({
    type: 'curve',
    title,
    xLabel: 'Epoch',
    yLabel,
    series,
  });
  const line = (name: string, of: (epoch: EpochFigures) => number): Curve['series'][number] =>
    seriesOf(name, epochs.map(of));
  const [rankLabel, rankSeries] =
    stableRank === 'bound'
      ? ['Bound on the stable rank (log₁₀)', seriesOf('Both layers', ranks.map(Math.log10))]
      : ['Stable rank', seriesOf('Last layer', ranks)];
  return [
    curve('How much of each stratum is drawn', '% drawn', [
      line(`Over ${base} × mean loss`, ({ rates }) => rates[2]),
      line(`Up to ${base} × mean`, ({ rates }) => rates[1]),
      line('Up to the mean', ({ rates }) => rates[0]),
    ]),
    curve('The weights undo the bias', 'Mean of last known losses', [
      line('Drawn, weighted', ({ loss }) => loss.weighted),
      line('All rows', ({ loss }) => loss.known),
      line('Drawn, unweighted', ({ loss }) => loss.unweighted),
    ]),
    ...lastDrawCharts(last, base),
    curve('What uneven weights cost', 'Rows', [
      line('Effective', ({ effectiveCount }) => effectiveCount),
      line('Drawn', ({ count }) => count),
    ]),
    ...(ranks.length > 0 ? [curve('How varied the gradients are', rankLabel, [rankSeries])] : []),
  ];
}
