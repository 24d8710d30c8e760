import type { ReactElement } from 'react';
import { describeConflicts, describeEdit } from '../../protocol/dataset/edits.ts';
import { applyImport, useImport } from '../state/dataset/edits.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { Warnings } from '../ui/Notice.tsx';

/** Says what an import would undo, before it does. */
export function ImportDialog(): ReactElement | null {
  const { asking } = useImport();
  if (!asking?.conflicts) return null;
  const { edit, warnings, conflicts } = asking;
  const close = (): void => useImport.setState({ asking: null });
  const footer = (
    <>
      <span className="spacer" />
      <button className="button" onClick={close}>
        Cancel
      </button>
      <button className="button" onClick={() => void applyImport(edit, warnings)}>
        Let the file decide
      </button>
      <button
        className="button primary"
        onClick={() => void applyImport(conflicts.sparing, warnings)}
      >
        Keep my decisions
      </button>
    </>
  );
  const rest =
    Object.keys(conflicts.sparing).length > 0 ? describeEdit(conflicts.sparing) : 'change nothing';
  return (
    <Dialog title="Import labels" width={520} footer={footer} onClose={close}>
      <p>This file would {describeConflicts(conflicts)}.</p>
      <p className="muted">If you keep your decisions, the rest of it will {rest}.</p>
      <Warnings warnings={warnings} />
    </Dialog>
  );
}
