import { useState, type ReactElement } from 'react';
import { auditFormats, type AuditFormat } from '../../protocol/audit/audit.ts';
import { FormatChoice } from '../export/ExportChoice.tsx';
import { ExportFrame } from '../export/ExportFrame.tsx';
import { saveFile } from '../export/save.ts';
import { useReview } from '../state/screens/review.ts';
import { goToScreen } from './view-switch.ts';

/** Crops are no dataset to train a detector on, so the object view exports only its findings. */
export function ObjectExportDialog(): ReactElement {
  const audit = useReview((review) => review.audit);
  const [format, setFormat] = useState<AuditFormat>('csv');
  const name = `box-findings.${format}`;
  const save = audit && (() => saveFile('exportResult', { result: audit.id, format }, name));
  return (
    <ExportFrame name={name} save={save}>
      <p>
        The boxes that you have relabelled or dropped are exported with their pictures, from Select.
        A budget of 100% there exports every picture that you have not dropped.
      </p>
      <p>
        <button className="button" onClick={() => goToScreen('select')}>
          Go to the pictures
        </button>
      </p>
      <dl className="taken">
        <FormatChoice formats={auditFormats} value={format} onChange={setFormat} />
      </dl>
      <p className="small muted export-help">
        Here you can save the findings of the last check: a line for each, with its picture and its
        box. HTML is a report on the labels.
      </p>
    </ExportFrame>
  );
}
