import type { ReactElement } from 'react';
import { countedIn, type CostUnit } from '../../protocol/methods/budget.ts';
import { formatCount } from '../../protocol/words.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { takeStep } from '../state/dataset/edits.ts';
import { useRun } from '../state/screens/run.ts';
import { useKept } from '../state/view/masks.ts';
import { useLabels } from '../state/view/step-rows.ts';
import { useView } from '../state/view/view.ts';
import { formatShare } from '../ui/numbers.ts';

/** How many rows are kept, and what share that is of those that the method could choose. */
export function KeptCount({ available }: { available: number }): ReactElement {
  const { selection, answered } = useRun();
  const kept = selection?.kept.length;
  return (
    <p className="kept-count spacer numeric" aria-busy={!answered}>
      <strong data-testid="kept-count">{kept === undefined ? '–' : formatCount(kept)}</strong>{' '}
      <span className="muted">
        kept{kept !== undefined && `, ${formatShare(kept / available)}`}
      </span>
    </p>
  );
}

/** How many tokens or boxes the kept rows hold. */
export function KeptCost({ unit }: { unit: CostUnit }): ReactElement {
  const held = useRun((run) => (run.answered ? run.selection?.[unit] : undefined));
  return (
    <p className="small numeric" data-testid={`kept-${unit}`}>
      They hold {held === undefined ? `– ${unit}` : countedIn(unit, held)}.
    </p>
  );
}

/** On the sample the truth is known, so the selection can be marked against it. */
function CorruptedKept(): ReactElement | null {
  const [{ corrupted, sourceLabels }, labels, kept] = [useSummary(), useLabels(), useKept()];
  const standing = corrupted?.filter((row) => labels[row] === sourceLabels[row]);
  if (!standing?.length || !kept) return null;
  const count = standing.reduce((sum, row) => sum + kept[row], 0);
  return (
    <p className="small muted numeric">
      Of the {formatCount(standing.length)} corrupted labels
      {standing.length !== corrupted?.length && ' not yet changed'}, {formatCount(count)} are kept.
    </p>
  );
}

/** What else there is to know of the kept rows. */
export function KeptFacts(): ReactElement {
  const [{ pins }, selection] = [useSummary().edits, useRun((run) => run.selection)];
  return (
    <>
      {pins.in.length + pins.out.length > 0 && (
        <p className="row small muted">
          <span className="spacer">
            {formatCount(pins.in.length)} pinned in, {formatCount(pins.out.length)} pinned out
          </span>
          <button className="link" onClick={() => useView.setState({ tab: 'pinned' })}>
            List
          </button>
          <button
            className="link"
            onClick={() => void takeStep({ edit: { unpin: [...pins.in, ...pins.out] } })}
          >
            Unpin all
          </button>
        </p>
      )}
      {selection?.weights && (
        <p className="small muted">The kept rows have training weights, which exports carry.</p>
      )}
      <CorruptedKept />
    </>
  );
}
