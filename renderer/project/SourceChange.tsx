import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { unpackRows } from '../../protocol/dataset/row-set.ts';
import type { SourceChange } from '../../protocol/project/project.ts';
import { counted } from '../../protocol/words.ts';
import { openDataset, useDataset } from '../state/dataset/dataset.ts';
import { updateProject, useProject } from '../state/project/project.ts';
import { useReview } from '../state/screens/review.ts';
import { maskOf } from '../state/view/masks.ts';
import { setLasso, showScreen } from '../state/view/view.ts';

/** Narrows every screen to the rows that are new or changed, as a lasso does, and lists them in Review. */
function reviewNewRows({ added, changed }: SourceChange): void {
  const { rowCount } = openDataset().summary;
  const rows = Int32Array.from(
    [added, changed].flatMap((packed) => [...unpackRows(packed, rowCount)]),
  );
  updateProject({ notes: [] });
  setLasso(maskOf(rows, rowCount));
  useReview.setState({ list: 'any' });
  showScreen('review');
}

function ReviewButton({ primary }: { primary?: boolean }): ReactElement | null {
  const change = useProject((state) => state.project?.sourceChange);
  // The rows that have changed are pictures.
  const isOfObjects = useDataset(({ open }) => open?.summary.objectsOf !== undefined);
  if (!change || isOfObjects || change.counts.added + change.counts.changed === 0) return null;
  const { added, changed } = change.counts;
  const kind = [added > 0 && 'new', changed > 0 && 'changed'].filter(Boolean).join(' or ');
  return (
    <button className={primary ? 'button primary' : 'button'} onClick={() => reviewNewRows(change)}>
      Review {counted(added + changed, `${kind} row`)}
    </button>
  );
}

/** What remains to be known of the last change of the source. */
export function NewRows(): ReactElement {
  const aside = useProject((state) => state.project?.aside) ?? 0;
  return (
    <>
      <ReviewButton />
      {aside > 0 && (
        <p className="help">
          Decisions on {counted(aside, 'row')} that the data no longer has are kept aside, and come
          back with the rows.
        </p>
      )}
    </>
  );
}

/** Says what became of the work when the project opened on other rows or labels. */
export function SourceChangeNotice(): ReactElement | null {
  const notes = useProject((state) => state.project?.notes);
  if (!notes?.length) return null;
  return (
    <aside className="row toast" aria-label="Changed data">
      <span>{notes.join(' ')}</span>
      <ReviewButton primary />
      <button
        className="button quiet"
        aria-label="Dismiss"
        title="Dismiss"
        onClick={() => updateProject({ notes: [] })}
      >
        <X />
      </button>
    </aside>
  );
}
