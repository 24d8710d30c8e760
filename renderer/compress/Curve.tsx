import { useMemo, useState, type ReactElement } from 'react';
import { describeJudging, placingsOf, scoreTitle } from '../../protocol/compression-standings.ts';
import { pruners, type Compression } from '../../protocol/compression.ts';
import { formatEstimate } from '../../protocol/standings.ts';
import { formatCount } from '../../protocol/words.ts';
import { BANDS_NOTE, BUDGET_KEY, WIDE_HEIGHT } from '../measure/lines.ts';
import { Standings, type Column } from '../measure/Standings.tsx';
import { Chart } from '../plots/Chart.tsx';
import { KeyItem } from '../plots/PlotKey.tsx';
import { formatScore } from '../ui/numbers.ts';
import { Segmented } from '../ui/Segmented.tsx';
import { compressionPlot, prunerKey, WEIGHTS_AXIS, type Shown } from './plot.ts';

const AGREEMENT = 'Held-out rows given the class that the dense network gives them.';
const ERROR = "The change in the outputs, as a share of the dense outputs' size.";

type Placing = ReturnType<typeof placingsOf>[number];

const ACCURACY: Column<Placing> = { title: 'Accuracy', cell: ({ score }) => formatEstimate(score) };

const COLUMNS: Column<Placing>[] = [
  { title: 'At the budget', cell: ({ pruner }) => <KeyItem {...prunerKey(pruner)} /> },
  { title: 'Weights', cell: ({ kept }) => formatCount(kept) },
  ACCURACY,
  { title: 'Agreement', help: AGREEMENT, cell: ({ agreement }) => formatEstimate(agreement) },
  {
    title: 'Output error',
    help: 'The mean L1 distance from the dense outputs, and its share of their size',
    cell: ({ error, relativeError }) =>
      `${formatScore(error.mean)} (${formatCount(relativeError.mean)}%)`,
  },
  { title: 'Verdict', cell: ({ verdict }) => verdict, loses: ({ loses }) => loses },
];

export function Curve({ compression }: { compression: Compression }): ReactElement {
  const [shown, setShown] = useState<Shown>('score');
  const options = useMemo(() => compressionPlot(compression, shown), [compression, shown]);
  const titles = { score: scoreTitle(compression), relativeError: 'Output error' };
  const labelled = compression.denseAccuracy !== null;
  const help =
    shown !== 'score' ? ERROR : labelled ? 'Held-out rows classified rightly.' : AGREEMENT;
  const caption = {
    title: `${titles[shown]} against weights kept`,
    note: `${help} ${BANDS_NOTE}`,
    x: WEIGHTS_AXIS,
    y: `${titles[shown]} (%)`,
    key: [...pruners.map(prunerKey), BUDGET_KEY],
  };
  return (
    <>
      <div className="row">
        <Segmented
          label="Measure"
          value={shown}
          segments={[
            { value: 'score', content: titles.score },
            { value: 'relativeError', content: titles.relativeError },
          ]}
          onChange={setShown}
        />
        <span className="muted clipped">{help} In percent.</span>
      </div>
      <Chart caption={caption} height={WIDE_HEIGHT} options={options} />
      <Standings
        label="At the budget"
        rows={placingsOf(compression)}
        columns={COLUMNS.filter((column) => labelled || column !== ACCURACY)}
      />
      <p className="small muted">
        {describeJudging(compression)} {compression.gives}
      </p>
    </>
  );
}
