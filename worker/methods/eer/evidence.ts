import type { ScoreColumn } from '../../../protocol/dataset/dataset.ts';
import type { Diagnostic } from '../../../protocol/methods/diagnostics.ts';
import { positions } from '../../compute/order.ts';
import { thinned } from '../diagnostics.ts';
import { disagreementWords } from '../uncertainty/disagreement.ts';
import type { Gains } from './gains.ts';

export type Loss = 'mell' | 'mezl';

/** A scored candidate, by its pool row. */
export type Scored = Gains & { row: number };

const GAIN_NAMES = { mell: 'Gain in log loss', mezl: 'Gain in accuracy' };
const SCATTERED_POINTS = 1000;

export function scoreColumns(ranking: Scored[], poolSize: number, loss: Loss): ScoreColumn[] {
  const column = (name: keyof Gains): Float32Array => {
    const values = new Float32Array(poolSize).fill(NaN);
    for (const scored of ranking) values[scored.row] = scored[name];
    return values;
  };
  const gains = [
    {
      name: GAIN_NAMES.mell,
      help: "MELL: what the row's label would tell about a target row's, in nats.",
      values: column('mell'),
    },
    {
      name: GAIN_NAMES.mezl,
      help: "MEZL: how much the row's label would raise the chance of getting a target row right.",
      values: column('mezl'),
    },
  ];
  return [
    ...(loss === 'mell' ? gains : gains.reverse()),
    { ...disagreementWords, values: column('disagreement') },
  ];
}

/** `ranking` is best first, and its first `size` are the batch. */
export function charts(ranking: Scored[], size: number, loss: Loss): Diagnostic[] {
  const ranks = positions(ranking.length).map((at) => at + 1);
  const along = (
    valueOf: (scored: Scored) => number,
    most?: number,
  ): { x: number[]; y: number[] } => thinned(ranks, ranking.map(valueOf), most);
  const byRank = {
    xLabel: 'Scored rows, best first',
    marks: [{ x: size, label: 'End of the batch' }],
  };
  const gains = along((scored) => scored[loss], SCATTERED_POINTS);
  return [
    {
      type: 'curve',
      title: 'Gain of each row alone (gains overlap)',
      ...byRank,
      yLabel: GAIN_NAMES[loss],
      series: [{ name: loss.toUpperCase(), ...along((scored) => scored[loss]) }],
    },
    {
      type: 'scatter',
      title: 'Uncertain, but useful to the target?',
      xLabel: disagreementWords.name,
      yLabel: GAIN_NAMES[loss],
      x: along((scored) => scored.disagreement, SCATTERED_POINTS).y,
      y: gains.y,
      highlight: { name: 'in the batch', points: gains.x.map((rank) => rank <= size) },
    },
    {
      type: 'curve',
      title: "The parts of each row's uncertainty, stacked",
      ...byRank,
      yLabel: 'Nats',
      series: [
        { name: 'Useful to the target', ...along((scored) => scored.mell, 100) },
        { name: '+ learnable but irrelevant', ...along((scored) => scored.disagreement, 100) },
        { name: '+ irreducible', ...along((scored) => scored.entropy, 100) },
      ],
    },
  ];
}
