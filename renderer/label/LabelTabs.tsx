import { useMemo, type ReactElement, type ReactNode } from 'react';
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { measures } from '../../protocol/experiment/measures.ts';
import type { LearningCurve, PseudoLabels } from '../../protocol/methods/labelling.ts';
import type { Cursor } from '../edits/cursor.ts';
import { orderRows } from '../grid/order.ts';
import { Rows } from '../grid/Rows.tsx';
import { TabbedPanel } from '../grid/TabbedPanel.tsx';
import { Findings } from '../method/Findings.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { proposePseudoLabels, useLabelling, type LabelTab } from '../state/screens/labelling.ts';
import { useFilter } from '../state/view/masks.ts';
import { JobProgress, useJob } from '../ui/JobProgress.tsx';
import { formatChance, formatShare } from '../ui/numbers.ts';
import { Stale } from '../ui/Stale.tsx';
import './label.css';

function Curve({ curve: { points, basis, measure } }: { curve: LearningCurve }): ReactElement {
  const [{ title }, isShare] = [measures[measure ?? 'accuracy'], measure !== 'r2'];
  const series = [
    {
      name: 'Proxy',
      x: points.map(({ labels }) => labels),
      y: points.map(({ accuracy }) => (isShare ? 100 : 1) * accuracy),
    },
  ];
  const chart = {
    type: 'curve',
    title: basis,
    xLabel: 'Labels',
    yLabel: isShare ? `${title} (%)` : title,
    series,
  } as const;
  if (points.length === 0) return <p className="placeholder">{basis}</p>;
  return (
    <div className="panel-scroller">
      <Findings warnings={[]} diagnostics={[chart]} />
    </div>
  );
}

/** The least sure first, since those are the ones worth a look. */
function Proposals({ pseudo }: { pseudo: PseudoLabels & { edits: string } }): ReactElement {
  const [{ labels: own, classes }, filter, { labels, confidences }] = [
    useSummary(),
    useFilter('none'),
    pseudo,
  ];
  const ordered = useMemo(
    () => orderRows(labels.length, confidences, 'lowest'),
    [labels, confidences],
  );
  const rows = useMemo(
    () =>
      ordered.filter(
        (row) => labels[row] !== UNLABELLED && own[row] === UNLABELLED && filter?.[row] !== 0,
      ),
    [ordered, labels, own, filter],
  );
  const note = {
    title: "Model's confidence",
    of: (row: number) => `model, ${formatChance(confidences[row])}`,
  };
  return (
    <div className="proposals">
      <div className="grid-panel">
        <Rows rows={rows} labels={{ classes, labels }} note={note} />
      </div>
      <div className="stack panel-scroller">
        <Stale what="proposal" edits={pseudo.edits} onUpdate={() => void proposePseudoLabels()} />
        <Findings {...pseudo} />
      </div>
    </div>
  );
}

interface Props {
  cursor: Cursor;
  unlabelled: number;
}

function Content({ cursor, unlabelled }: Props): ReactNode {
  const [{ tab, queue, curve, pseudo }, job] = [useLabelling(), useJob('pseudo')];
  if (tab === 'pseudo') {
    if (pseudo && !job) return <Proposals pseudo={pseudo} />;
    const idle = 'A model can propose labels for the rest. They are never mixed with yours.';
    return <div className="placeholder">{job ? <JobProgress job={job} /> : idle}</div>;
  }
  if (!queue) {
    const why = unlabelled > 0 ? 'There is no batch yet.' : 'No row is left to label.';
    return <p className="placeholder">{why}</p>;
  }
  if (tab === 'queue')
    return <Rows rows={queue.rows} cursor={cursor.row} onChoose={cursor.moveTo} />;
  if (tab === 'curve') return curve && <Curve curve={curve} />;
  if (queue.diagnostics.length + queue.warnings.length === 0 && !queue.explanation)
    return <p className="placeholder">This method looks at no score.</p>;
  return (
    <div className="panel-scroller">
      <Findings {...queue} signalSource={undefined} />
    </div>
  );
}

export function LabelTabs(props: Props): ReactElement {
  const [{ tab, curve, queue }, { labelling }] = [useLabelling(), useSummary()];
  const accuracy = curve?.points.at(-1)?.accuracy;
  const level = accuracy !== undefined && (
    <span className="muted numeric">
      {curve?.measure && `${measures[curve.measure].title} `}
      {curve?.measure === 'r2' ? accuracy.toFixed(2) : formatShare(accuracy)}
    </span>
  );
  const segments: { value: LabelTab; content: ReactNode }[] = [
    { value: 'queue', content: 'Batch' },
    { value: 'evidence', content: `Why these${queue?.warnings.length ? ' ⚠' : ''}` },
    { value: 'curve', content: <>Learning curve {level}</> },
  ];
  if (!labelling.pseudo.unavailable) segments.push({ value: 'pseudo', content: 'Pseudo-labels' });
  return (
    <TabbedPanel
      value={tab}
      onChange={(value) => useLabelling.setState({ tab: value })}
      segments={segments}
    >
      <Content {...props} />
    </TabbedPanel>
  );
}
