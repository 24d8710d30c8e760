import { useMemo, type ReactElement } from 'react';
import { counted, formatCount } from '../../protocol/words.ts';
import { LabelEditor } from '../edits/LabelEditor.tsx';
import { ClearFilters } from '../grid/ClearFilters.tsx';
import { useLabelWords } from '../labels/label-words.ts';
import { giveVerdict, useReview } from '../state/screens/review.ts';
import { useFilter } from '../state/view/masks.ts';
import { ActionButton } from '../ui/ActionButton.tsx';
import { bulkEdits, bulkRelabelling } from './bulk-edits.ts';
import { rowsIn } from './proposal.ts';
import type { Shown } from './shown.ts';

/** Acts on the listed findings that are still open, or on all rows of the other lists. */
function Offers({ rows, findings, verdicts, isOpen }: Shown): ReactElement {
  const [list, { askMany }] = [useReview((review) => review.list), useLabelWords()];
  const { count, edits, relabelling } = useMemo(() => {
    const open = [...(findings.size > 0 ? rows.filter(isOpen) : rows)];
    return {
      count: open.length,
      edits: bulkEdits(list, open, findings, verdicts),
      relabelling: bulkRelabelling(open, verdicts),
    };
  }, [list, rows, findings, verdicts, isOpen]);
  return (
    <>
      <span className="row bulk-count">
        <span className="numeric" data-testid="bulk-count">
          <strong>{formatCount(count)}</strong> {findings.size > 0 ? 'to review' : 'listed'}
        </span>
        <ClearFilters />
      </span>
      {edits.map(({ title, letters, edit }) => (
        <ActionButton
          key={letters[0]}
          bare
          action={{
            title,
            keys: letters.map((letter) => `Shift+${letter}`),
            disabled: rowsIn(edit) === 0,
            run: () => giveVerdict(edit),
          }}
        />
      ))}
      <LabelEditor
        brief
        isBulk
        rows={relabelling.rows}
        focusKey="Shift+R"
        prompt={askMany(counted(relabelling.rows.length, 'row'))}
        caution={relabelling.caution}
        disabled={relabelling.rows.length === 0}
        onRelabel={(relabel) => giveVerdict({ relabel })}
      />
    </>
  );
}

export function BulkActions(shown: Shown): ReactElement {
  const [list, filter] = [useReview((review) => review.list), useFilter('none')];
  if (list !== 'any' || filter) return <Offers {...shown} />;
  return <span className="muted">Lasso, search or filter to act on many rows at once.</span>;
}
