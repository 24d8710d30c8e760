import type { ReactElement } from 'react';
import { Picture } from '../grid/Picture.tsx';
import { describeAt, isLabelled, isSameLabel } from '../labels/row-labels.ts';
import { RowLabel } from '../labels/RowLabel.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { useRow } from '../state/dataset/rows.ts';
import { useReason } from '../state/screens/reasons.ts';
import { useDynamics } from '../state/view/cartography.ts';
import { useFate, useScore } from '../state/view/masks.ts';
import { useRowLabels } from '../state/view/step-rows.ts';
import { useView } from '../state/view/view.ts';
import type { Point } from '../ui/drag.ts';
import { Facts } from '../ui/Facts.tsx';
import { formatScore } from '../ui/numbers.ts';

const GAP = 14;

function Card({ row, at }: { row: number; at: Point }): ReactElement {
  const [given, labels, reason] = [useSummary(), useRowLabels(), useReason(row)];
  const { hasPictures, textColumns } = given;
  const [fate, score, shown] = [useFate(row), useScore(), useRow(row)];
  const dynamics = useDynamics();
  const plotted = dynamics && [dynamics.confidence[row], dynamics.variability[row]];
  const facts = [
    ['Row', String(row)],
    ...(plotted?.every(Number.isFinite)
      ? [['Confidence', `${plotted[0].toFixed(2)} ± ${plotted[1].toFixed(2)}`]]
      : []),
    ...(score ? [[score.name, formatScore(score.values[row])]] : []),
    ...(shown?.cells.slice(textColumns) ?? []),
  ];
  // It opens towards the middle of the window, so it never runs off an edge.
  const place = {
    ...(at.x < innerWidth / 2 ? { left: at.x + GAP } : { right: innerWidth - at.x + GAP }),
    ...(at.y < innerHeight / 2 ? { top: at.y + GAP } : { bottom: innerHeight - at.y + GAP }),
  };
  return (
    <div className="preview-card stack" style={place} role="tooltip">
      {hasPictures && <Picture isCard row={row} />}
      {shown?.cells.slice(0, textColumns).map(([name, text]) => (
        <p key={name} className="excerpt">
          {text}
        </p>
      ))}
      <div className="row">
        {isLabelled(given) && <RowLabel wraps={!!given.values} row={row} />}
        <span className="spacer" />
        {fate && <strong className="small">{fate[0].toUpperCase() + fate.slice(1)}</strong>}
      </div>
      {!isSameLabel(labels, given, row) && reason?.corrected === undefined && (
        <p className="small excerpt">label corrected from {describeAt(given, row)} by a step</p>
      )}
      {reason && <p className="small excerpt">{reason.text}</p>}
      <Facts facts={facts} />
    </div>
  );
}

export function HoverCard(): ReactElement | null {
  const hover = useView((view) => view.hover);
  return hover?.at ? <Card row={hover.row} at={hover.at} /> : null;
}
