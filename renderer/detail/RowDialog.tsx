import { Fragment, useState, type ReactElement } from 'react';
import { DROPPED } from '../../protocol/dataset/edits.ts';
import { RowInFull } from '../edits/RowInFull.tsx';
import { UndoButtons } from '../edits/UndoButtons.tsx';
import { isLabelled } from '../labels/row-labels.ts';
import { RowLabel } from '../labels/RowLabel.tsx';
import { TokenText, useTokens } from '../language/TokenText.tsx';
import { PinButtons } from '../method/PinButtons.tsx';
import { RowCurve } from '../recording/RowCurve.tsx';
import { DialogKeys } from '../state/commands/actions.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { useFate, useScores } from '../state/view/masks.ts';
import { useView } from '../state/view/view.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { Notice } from '../ui/Notice.tsx';
import { formatScore } from '../ui/numbers.ts';
import './detail.css';
import { LabelChange } from './LabelChange.tsx';
import { Neighbours } from './RowCards.tsx';
import { RowReason } from './RowReason.tsx';
import { useDetail } from './use-detail.ts';

/** One row in full, with the rows nearest to it. */
export function RowDialog({ row }: { row: number }): ReactElement {
  const summary = useSummary();
  const { label, excluded, edits, textColumns } = summary;
  const [fate, scores, detail] = [useFate(row), useScores(), useDetail(row)];
  const reason = excluded.find((each) => each.row === row)?.reason;
  const [tokens, [changing, setChanging]] = [useTokens(row), useState<number>()];
  // The tinted tokens stand in for the text.
  const own = detail.content?.cells.slice(tokens ? textColumns : 0) ?? [];
  const computed = scores.filter(({ name }) => !own.some(([column]) => column === name));
  const facts = [...own, ...computed.map(({ name, values }) => [name, formatScore(values[row])])];

  const close = (): void => useView.setState({ detail: null });
  const footer = (
    <>
      {!reason && !summary.objectsOf && <PinButtons rows={Int32Array.of(row)} />}
      <DialogKeys value>{edits.boxes && <UndoButtons />}</DialogKeys>
      <span className="spacer" />
      <button className="button primary" onClick={close}>
        Close
      </button>
    </>
  );
  return (
    <Dialog
      title={`Row ${row}${fate ? `, ${fate}` : ''}`}
      width={760}
      footer={footer}
      onClose={close}
    >
      {reason && <Notice>This row is unusable: {reason}.</Notice>}
      {edits.states[row] === DROPPED && <Notice>You have dropped this row in Review.</Notice>}
      <RowReason row={row} />
      {tokens && <TokenText {...tokens} />}
      <DialogKeys value>{edits.boxes && <RowInFull detail={detail} />}</DialogKeys>
      <div className="row-detail">
        {detail.content?.pictureUrl && !edits.boxes && (
          <img className="picture" src={detail.content.pictureUrl} alt={`Row ${row}`} />
        )}
        <dl>
          {isLabelled(summary) && (
            <>
              <dt className="clipped">{label ?? 'Label'}</dt>
              <dd className="row">
                <RowLabel wraps row={row} />
                {summary.task !== 'detection' && changing !== row && (
                  <button className="link" onClick={() => setChanging(row)}>
                    Change
                  </button>
                )}
              </dd>
            </>
          )}
          {facts.map(([name, value], at) => (
            <Fragment key={at}>
              <dt className="clipped">{name}</dt>
              <dd>{value || '–'}</dd>
            </Fragment>
          ))}
        </dl>
      </div>
      {changing === row && <LabelChange row={row} onDone={() => setChanging(undefined)} />}
      <RowCurve row={row} />
      <Neighbours detail={detail} />
    </Dialog>
  );
}
