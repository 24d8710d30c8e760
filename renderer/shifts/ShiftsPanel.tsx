import { Download } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import {
  describeNoShift,
  describeShift,
  formatShare,
  sharesOf,
  SHIFT_HELP,
  type Shift,
  type Shifts,
} from '../../protocol/steps/shifts.ts';
import { counted, formatCount } from '../../protocol/words.ts';
import { saveFile } from '../export/save.ts';
import { useActions } from '../state/commands/actions.ts';
import { showError } from '../state/jobs.ts';
import { useRun } from '../state/screens/run.ts';
import { Notice, Warnings } from '../ui/Notice.tsx';
import { Section } from '../ui/Section.tsx';
import './shifts.css';
import { useShifts } from './use-shifts.ts';

const [FIRST_SHIFTS, SHOWN_SLICES] = [3, 4];

function Slices({ shift, totals }: { shift: Shift; totals: Shifts }): ReactElement {
  const shown = shift.slices.slice(0, SHOWN_SLICES);
  const widest = Math.max(...shown.flatMap((slice) => sharesOf(slice, totals)));
  return (
    <table className="slices numeric" aria-label={`Slices of ${shift.name} that moved most`}>
      <thead>
        <tr>
          <th scope="col" colSpan={2}>
            Moved most
          </th>
          <th scope="col">All</th>
          <th scope="col">Kept</th>
        </tr>
      </thead>
      <tbody>
        {shown.map((slice, at) => {
          const [all, kept] = sharesOf(slice, totals);
          const counts = `${formatCount(slice.kept)} of ${counted(slice.all, 'row')} kept`;
          return (
            <tr key={at} title={`${slice.name}: ${counts}`}>
              <th scope="row" className="clipped">
                {slice.name}
              </th>
              <td>
                <span className="slice-bar" style={{ width: `${(100 * all) / widest}%` }} />
                <span className="slice-bar kept" style={{ width: `${(100 * kept) / widest}%` }} />
              </td>
              <td className="muted">{formatShare(all)}</td>
              <td>{formatShare(kept)}</td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

function Ranking({ totals }: { totals: Shifts }): ReactElement {
  const [showsAll, setShowsAll] = useState(false);
  /** By kind and name, so that it stays open while the ranking changes. Undefined: the first. */
  const [opened, setOpened] = useState<string>();
  const moved = totals.shifts.filter(({ isBeyondChance }) => isBeyondChance);
  const first = moved.slice(0, FIRST_SHIFTS);
  const more = totals.kept < totals.all ? totals.shifts.length - first.length : 0;
  return (
    <>
      {moved.length === 0 ? (
        <p className="small muted">{describeNoShift(totals)}</p>
      ) : (
        <p className="caption" title={SHIFT_HELP}>
          <span className="spacer">Most shifted</span> Shift
        </p>
      )}
      {(showsAll && more > 0 ? totals.shifts : first).map((shift, at) => {
        const key = `${shift.kind} ${shift.name}`;
        const isOpen = opened === undefined ? at === 0 && shift.isBeyondChance : opened === key;
        return (
          <details key={key} className="shift" open={isOpen}>
            <summary
              title={SHIFT_HELP}
              onClick={(event) => {
                event.preventDefault();
                setOpened(isOpen ? '' : key);
              }}
            >
              <span className="clipped spacer">{shift.name}</span>
              <span className="numeric muted">
                {shift.isBeyondChance ? describeShift(shift) : 'within chance'}
              </span>
            </summary>
            {isOpen && <Slices shift={shift} totals={totals} />}
          </details>
        );
      })}
      {more > 0 && (
        <button className="link small" onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? 'Show fewer' : `Show ${first.length > 0 ? `${more} more` : 'them all'}`}
        </button>
      )}
    </>
  );
}

/** What the selection shifts most, and what it loses. */
export function ShiftsPanel(): ReactElement | null {
  const [selection, { of, shifts, failure }] = [useRun((state) => state.selection), useShifts()];
  const saveCard = (): void => {
    if (!selection) return;
    const request = { run: selection.run, result: selection.id };
    saveFile('exportCard', request, 'data-card.html').catch(showError);
  };
  useActions([{ title: 'Save the data card', disabled: !selection, run: saveCard }]);
  if (!selection) return null;
  return (
    <Section
      title="Kept against all"
      aside={
        <button
          className="link small row card-link"
          title="Save one page of HTML with the funnel, the shifts and the recipe"
          onClick={saveCard}
        >
          <Download /> Data card
        </button>
      }
    >
      <div className="shifts" aria-busy={!failure && of !== selection.id}>
        {failure && <Notice error>{failure}</Notice>}
        {!shifts && !failure && <p className="small muted">Comparing the kept rows with all…</p>}
        {shifts && <Warnings warnings={shifts.warnings} />}
        {shifts && <Ranking totals={shifts} />}
      </div>
    </Section>
  );
}
