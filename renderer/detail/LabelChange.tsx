import type { ReactElement } from 'react';
import type { Relabel } from '../edits/editor-props.ts';
import { LabelEditor } from '../edits/LabelEditor.tsx';
import { useLabelWords } from '../labels/label-words.ts';
import { DialogKeys } from '../state/commands/actions.ts';
import { takeStep } from '../state/dataset/edits.ts';

/** The editor for a row that is open in full. */
export function LabelChange({ row, onDone }: { row: number; onDone(): void }): ReactElement {
  const { prompt } = useLabelWords();
  const save = (relabel: Relabel): void => {
    void takeStep({ edit: { relabel } });
    onDone();
  };
  return (
    <div className="label-change">
      <DialogKeys value>
        <LabelEditor brief autoFocus rows={[row]} focusKey="R" prompt={prompt} onRelabel={save} />
      </DialogKeys>
    </div>
  );
}
