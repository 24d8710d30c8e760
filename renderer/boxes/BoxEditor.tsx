import { Eye, EyeOff, ScanSearch } from 'lucide-react';
import { useContext, useRef, type ReactElement } from 'react';
import { DROPPED, rowStates, UNTOUCHED, type BoxChange } from '../../protocol/dataset/edits.ts';
import { counted } from '../../protocol/words.ts';
import type { Detail } from '../detail/use-detail.ts';
import { ClassPicker } from '../edits/ClassPicker.tsx';
import { DialogKeys, useActions, type Action } from '../state/commands/actions.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { takeStep } from '../state/dataset/edits.ts';
import { ActionButton } from '../ui/ActionButton.tsx';
import { chooseBox, useBoxStandings, useBoxView, useChosenBox } from './box-view.ts';
import { BoxedPicture } from './BoxedPicture.tsx';
import { NoPicture } from './NoPicture.tsx';
import { showAmongObjects } from './view-switch.ts';

export function HideBoxes(): ReactElement {
  const areHidden = useBoxView((view) => view.areHidden);
  return (
    <ActionButton
      icon={areHidden ? <EyeOff /> : <Eye />}
      action={{
        title: areHidden ? 'Show the boxes' : 'Hide the boxes',
        keys: ['B'],
        run: () => useBoxView.setState({ areHidden: !areHidden }),
      }}
    />
  );
}

function BoxTools(props: { row: number; box: number | undefined; isSeen: boolean }): ReactElement {
  const { row, box, isSeen } = props;
  const [{ classes }, standings] = [useSummary(), useBoxStandings(row)];
  const [count, isInDialog, byPointer] = [standings.length, useContext(DialogKeys), useRef(false)];
  // No verdict is given on a box that the curator cannot see yet.
  const disabled = box === undefined || !isSeen;
  const change = (given: BoxChange): void => {
    if (box === undefined) return;
    chooseBox(row, box);
    void takeStep({ edit: { boxes: [{ row, box, ...given }] } });
  };
  const step = (title: string, key: string, to: number): Action => ({
    title,
    keys: [key],
    run: () => chooseBox(row, (to + count) % count),
  });
  useActions([
    step('Next box', 'N', (box ?? -1) + 1),
    step('Previous box', 'Shift+N', (box ?? 0) - 1),
  ]);
  const isDropped = box !== undefined && standings[box].state === DROPPED;
  return (
    <div className="row box-tools">
      <select
        aria-label="Box"
        title="Click a box, or press N for the next"
        value={box ?? ''}
        onPointerDown={() => (byPointer.current = true)}
        onKeyDown={() => (byPointer.current = false)}
        onChange={({ target }) => {
          chooseBox(row, Number(target.value));
          // The list would otherwise keep the letters for itself.
          if (byPointer.current) target.blur();
        }}
      >
        <option value="" disabled>
          Choose among {counted(count, 'box', 'boxes')}
        </option>
        {standings.map(({ label, state }, at) => (
          <option key={at} value={at}>
            Box {at}: {classes[label]?.name}
            {state !== UNTOUCHED && `, ${rowStates[state]}`}
          </option>
        ))}
      </select>
      <ActionButton
        action={{
          title: isDropped ? 'Bring box back' : 'Drop box',
          keys: ['X'],
          disabled,
          run: () => change({ change: isDropped ? 'undrop' : 'drop' }),
        }}
      />
      <ClassPicker
        brief
        focusKey="R"
        prompt={box === undefined ? 'Relabel a box' : `Relabel box ${box}`}
        caution={box === undefined ? 'Choose a box first: click it, or press N.' : undefined}
        disabled={disabled}
        onPick={(label) => change({ change: 'relabel', label, origin: 'curator' })}
      />
      <ActionButton
        icon={<ScanSearch />}
        action={{
          title: 'Show this box among the objects',
          disabled: box === undefined,
          run: () => void showAmongObjects(row, box ?? 0),
        }}
      />
      {/* Outside a dialog, that button is beside the switch of views. */}
      {isInDialog && <HideBoxes />}
    </div>
  );
}

interface Props {
  detail: Detail;
  /** The boxes that a finding is about. The first is chosen until the curator chooses another. */
  flagged?: number[];
}

/** A picture in full, in which one box at a time is chosen, and relabelled, dropped or brought back. */
export function BoxEditor({ detail: { row, content, retry }, flagged = [] }: Props): ReactElement {
  const [box, hasBoxes] = [useChosenBox(row) ?? flagged.at(0), useBoxStandings(row).length > 0];
  return (
    <div className="box-editor" data-testid="row-in-full" data-row={row}>
      {content?.pictureUrl ? (
        <BoxedPicture
          row={row}
          url={content.pictureUrl}
          boxes={content.boxes ?? []}
          size="large"
          flagged={flagged}
          chosen={box}
          onChoose={(other) => chooseBox(row, other)}
        />
      ) : (
        <NoPicture className="picture boxed large" content={content} retry={retry} />
      )}
      {hasBoxes && <BoxTools row={row} box={box} isSeen={content !== undefined} />}
    </div>
  );
}
