import { useMemo, type ReactElement } from 'react';
import type { Simulation } from '../../protocol/labelling.ts';
import { lineOf } from '../../protocol/palette.ts';
import { curvesOf, describeVerdict, type SimulatedCurve } from '../../protocol/simulated.ts';
import { formatEstimate, formatSeconds } from '../../protocol/standings.ts';
import { bandedLine, BANDS_NOTE, WIDE_HEIGHT, wideAxes } from '../measure/lines.ts';
import { Standings, type Column } from '../measure/Standings.tsx';
import type { KeyEntry } from '../plots/caption.ts';
import { Chart } from '../plots/Chart.tsx';
import { KeyItem } from '../plots/PlotKey.tsx';
import { useSummary } from '../state/dataset.ts';
import { Warnings } from '../ui/Notice.tsx';

const LABELS_AXIS = 'Labels spent';

type Curve = SimulatedCurve & { line: KeyEntry };

const COLUMNS: Column<Curve>[] = [
  { title: 'Method', cell: ({ line }) => <KeyItem {...line} /> },
  { title: 'Mean over the curve', cell: ({ overall }) => formatEstimate(overall) },
  { title: 'At the end', cell: ({ points }) => formatEstimate(points.at(-1)?.accuracy) },
  { title: 'Time for a batch', cell: ({ seconds }) => formatSeconds(seconds) },
  { title: 'Verdict', cell: describeVerdict, loses: ({ verdict }) => verdict === 'loses' },
];

export function SimulationResults({ simulation }: { simulation: Simulation }): ReactElement {
  const { queues } = useSummary().labelling;
  const curves = useMemo(() => {
    const found = curvesOf(simulation.rounds);
    const methods = found.map(({ method }) => ({ id: method }));
    return found.map((curve): Curve => {
      const name = queues.find(({ id }) => id === curve.method)?.title ?? curve.method;
      return { ...curve, line: { name, ...lineOf(curve.method, methods) } };
    });
  }, [simulation, queues]);
  const options = useMemo(() => {
    const marks = curves.flatMap(({ line, points }) =>
      bandedLine(
        points.map(({ labels, accuracy }) => ({ x: labels, ...accuracy })),
        line,
      ),
    );
    return { ...wideAxes(LABELS_AXIS), marks };
  }, [curves]);
  const caption = {
    title: 'Accuracy against labels spent',
    note: `${simulation.basis} ${BANDS_NOTE}`,
    x: LABELS_AXIS,
    y: 'Accuracy (%)',
    key: curves.map(({ line }) => line),
  };
  const ranked = curves.toSorted((a, b) => b.overall.mean - a.overall.mean);
  return (
    <div className="stack results">
      <p className="muted">
        <strong>Accuracy in percent; ± is the standard error over the seeds.</strong>{' '}
        {simulation.basis}
      </p>
      <Warnings warnings={simulation.warnings} />
      <Chart caption={caption} height={WIDE_HEIGHT} options={options} />
      <Standings label="Ranking" rows={ranked} columns={COLUMNS} />
    </div>
  );
}
