import { ArrowRight } from 'lucide-react';
import type { ReactElement } from 'react';
import { UNTOUCHED, type Edit } from '../../protocol/dataset/edits.ts';
import { useDetail } from '../detail/use-detail.ts';
import { CursorPlace } from '../edits/CursorPlace.tsx';
import { rowsIn } from '../review/proposal.ts';
import type { Shown } from '../review/shown.ts';
import { Verdict } from '../review/Verdict.tsx';
import { giveVerdict } from '../state/screens/review.ts';
import { ActionButton } from '../ui/ActionButton.tsx';
import { ClassName } from '../ui/ClassName.tsx';
import { formatChance } from '../ui/numbers.ts';
import { Section } from '../ui/Section.tsx';
import { chooseBox, useBoxStandings, useChosenBox } from './box-view.ts';
import { BoxEditor } from './BoxEditor.tsx';
import {
  accepted,
  isCutOff,
  keeping,
  needsChoice,
  openBoxes,
  positionsOf,
} from './flagged-boxes.ts';
import type { BoxFinding, FlaggedBox } from './flagged-boxes.ts';

/** A line for each flagged box, which chooses it. */
function FlaggedBoxes({ row, flagged }: { row: number; flagged: FlaggedBox[] }): ReactElement {
  const [standings, chosen] = [useBoxStandings(row), useChosenBox(row) ?? flagged[0].box];
  return (
    <div className="choices flagged-boxes" role="group" aria-label="Flagged boxes">
      {flagged.map((each, at) => (
        <button
          key={at}
          aria-pressed={each.box === chosen}
          onClick={({ currentTarget }) => {
            chooseBox(row, each.box);
            currentTarget.blur();
          }}
        >
          <span className="muted numeric">Box {each.box}</span>
          <ClassName label={standings[each.box].label} />
          {each.kind === 'label' ? (
            <>
              <ArrowRight aria-label="to" />
              <ClassName label={each.suggested} />
              <span className="spacer" />
              <strong className="numeric" title="The chance that its class is wrong">
                {formatChance(each.score)}
              </strong>
            </>
          ) : (
            <span className="spacer">{each.reason}</span>
          )}
        </button>
      ))}
    </div>
  );
}

/** `left` are those that accepting leaves. */
function remarkOn(flagged: FlaggedBox[], left: FlaggedBox[]): string {
  if (flagged[0].kind === 'label')
    return `Accept relabels ${flagged.length > 1 ? 'these boxes' : 'this box'}. Keep says that the annotation is right.`;
  const remarks = [
    left.length < flagged.length && 'Accept drops what is empty, doubled or outside the picture.',
    left.some(isCutOff) && 'A box over the edge often holds a real object, so only X drops it.',
    !left.every(isCutOff) && 'Where two boxes differ in class, choose the wrong one and press X.',
  ];
  return remarks.filter(Boolean).join(' ');
}

/** Review's panel for a picture with boxes whose class looks wrong, or whose shape is at fault. */
export function BoxCase({ finding, ...shown }: Shown & { finding: BoxFinding }): ReactElement {
  const [{ rows, verdicts, isOpen, cursor }, { row }] = [shown, finding];
  const detail = useDetail(row);
  const flagged = isOpen(row) ? openBoxes(finding, verdicts) : [];
  const left = flagged.filter((each) => needsChoice(each, verdicts));
  const isDropped = verdicts.isDropped(row);
  const verdictsOffered: [title: string, key: string, edit: Edit][] = [
    ['Accept', 'A', { boxes: accepted(flagged, verdicts) }],
    ['Keep', 'K', isDropped ? { keep: [row] } : keeping(flagged)],
    ['Drop picture', 'D', { drop: isDropped ? [] : [row] }],
  ];
  if (verdicts.states[row] !== UNTOUCHED)
    verdictsOffered.push(['Restore', 'U', { restore: [row] }]);
  const decide = (edit: Edit, isAccepting: boolean): void => {
    giveVerdict(edit);
    if (!isAccepting || left.length === 0) cursor.advance(isOpen);
  };
  const place = <CursorPlace cursor={cursor} count={rows.length} within="list" />;
  return (
    <Section title={`Picture ${row}`} aside={place}>
      <BoxEditor detail={detail} flagged={positionsOf(flagged)} />
      <div className="row verdicts">
        {verdictsOffered.map(([title, key, edit]) => (
          <ActionButton
            key={key}
            primary={key === 'A'}
            action={{
              title,
              keys: [key],
              disabled: detail.content === undefined || rowsIn(edit) === 0,
              run: () => decide(edit, key === 'A'),
            }}
          />
        ))}
      </div>
      {flagged.length > 0 ? (
        <>
          <FlaggedBoxes row={row} flagged={flagged} />
          <p className="small muted">{remarkOn(flagged, left)}</p>
        </>
      ) : (
        <Verdict row={row} />
      )}
    </Section>
  );
}
