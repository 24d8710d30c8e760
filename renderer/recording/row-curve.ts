import type { ClassCount } from '../../protocol/dataset/dataset.ts';
import type { Diagnostic } from '../../protocol/methods/diagnostics.ts';
import type { RowDynamics } from '../../protocol/methods/dynamics.ts';

/** The probabilities of a row's label and of its main rival, or else its loss. Undefined if it has neither. */
export function curveOf(
  { epochs, confidence, rival, losses }: RowDynamics,
  label: number,
  classes: ClassCount[],
  source: string,
): (Diagnostic & { range?: [number, number] }) | undefined {
  // The line goes on over an epoch that left the row out.
  const seriesOf = (
    name: string,
    values: number[],
  ): { name: string; x: number[]; y: number[] } => ({
    name,
    x: epochs.filter((_, at) => Number.isFinite(values[at])),
    y: values.filter(Number.isFinite),
  });
  const chart = { type: 'curve', title: `This row in ${source}`, xLabel: 'Epoch' } as const;
  // From losses alone the probability is only an estimate, so what was recorded is drawn.
  if (confidence.some(Number.isFinite) && (rival || !losses)) {
    const name = classes[label]?.name;
    const series = [
      seriesOf(`${name} (its label)`, confidence),
      ...(rival
        ? [seriesOf(classes[rival.label]?.name ?? 'Another class', rival.probabilities)]
        : []),
    ];
    return {
      ...chart,
      yLabel: rival ? 'Probability' : 'Probability of its label',
      series,
      range: [0, 1],
    };
  }
  if (!losses?.some(Number.isFinite)) return undefined;
  return { ...chart, yLabel: 'Loss', series: [seriesOf('Loss', losses)] };
}
