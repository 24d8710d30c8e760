import type { Diagnostic } from '../../../protocol/methods/diagnostics.ts';
import { histogramOf } from '../diagnostics.ts';
import { effectiveSize } from './draw.ts';

interface Draws {
  /** The uncertainties of the rows drawn, and of those that two other rules would draw. */
  kept: Float32Array;
  uncapped: Float32Array;
  random: Float32Array;
  weights: Float32Array;
  cap: number;
  floor: number;
}

export function drawCharts(
  { kept, uncapped, random, weights, cap, floor }: Draws,
  fate: 'Kept' | 'Queued',
): Diagnostic[] {
  const series = [
    { name: fate.toLowerCase(), values: kept },
    { name: 'drawn with no cap', values: uncapped },
    { name: 'drawn at random', values: random },
  ];
  const marks =
    cap === floor
      ? [{ x: cap, label: 'cap and floor' }]
      : [
          { x: cap, label: 'cap' },
          { x: floor, label: 'floor' },
        ];
  return [
    histogramOf('What the cap changes', 'Uncertainty', series, marks),
    {
      type: 'table',
      title: 'Weights',
      columns: [`${fate} rows`, 'Count'],
      rows: [
        ['All', kept.length],
        ['Worth in unweighted rows', Math.round(effectiveSize(weights))],
        ['Above the cap', kept.filter((own) => own > cap).length],
        ['Below the floor', kept.filter((own) => own < floor).length],
      ],
    },
  ];
}

export function agreementWarnings(ascending: Float32Array): string[] {
  if (ascending.length > 0) return [];
  return ['The probe models agree on every row, so COPS drew at random, with equal weights.'];
}
