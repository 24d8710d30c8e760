import {
  describeNoShift,
  describeShift,
  formatShare,
  sharesOf,
  SHIFT_HELP,
  type Shift,
  type Shifts,
} from '../../../protocol/steps/shifts.ts';
import { counted, formatCount, listed } from '../../../protocol/words.ts';
import { markup, type Markup } from '../report/markup.ts';
import { bar, cut, factList } from './facts.ts';

/** So much fits on the page beside a long funnel. */
const [MOST_SHIFTS, MOST_SLICES, MOST_EMPTIED, MOST_VANISHED] = [4, 5, 5, 3];

function shiftTable(shift: Shift, totals: Shifts): Markup {
  const shown = shift.slices.slice(0, MOST_SLICES);
  const widest = Math.max(...shown.flatMap((slice) => sharesOf(slice, totals)));
  const rows = shown.map((slice) => {
    const [all, kept] = sharesOf(slice, totals);
    return markup`<tr><td>${cut(slice.name)}</td><td>${bar(all / widest, false)}${bar(kept / widest, true)}</td><td>${formatShare(all)}</td><td>${formatShare(kept)}</td></tr>\n`;
  });
  return markup`<table><col><col class="pair"><col class="share" span="2"><tr><th colspan="2">${cut(shift.name)} <span class="note">shift ${describeShift(shift)}</span></th><th>All</th><th>Kept</th></tr>\n${rows}</table>`;
}

function vanishedOf({ vanished, vanishedCount }: Shift): string {
  const named = vanished
    .slice(0, MOST_VANISHED)
    .map(({ name, all }) => `${cut(name)}: ${counted(all, 'row')}`);
  const more = vanishedCount - named.length;
  return [...named, ...(more > 0 ? [`and ${formatCount(more)} more`] : [])].join('; ');
}

/** What there is a warning of comes first. */
function vanishedSection(shifts: Shift[]): Markup | false {
  const emptied = shifts
    .filter(({ vanishedCount }) => vanishedCount > 0)
    .sort((a, b) => Number(b.vanished[0].isAlarming) - Number(a.vanished[0].isAlarming));
  const others = emptied
    .slice(MOST_EMPTIED)
    .map(({ name, vanishedCount }) => `${cut(name)} (${counted(vanishedCount, 'slice')})`);
  const facts = factList([
    ...emptied
      .slice(0, MOST_EMPTIED)
      .map((shift): [string, string] => [cut(shift.name), vanishedOf(shift)]),
    ['Others', listed(others, 12)],
  ]);
  return emptied.length > 0 && markup`<h2>Slices with no kept row</h2>${facts}`;
}

export function shiftsSection(totals: Shifts, plain: (text: string) => string): Markup {
  const { shifts, warnings, columnsLeftOut, kept, all } = totals;
  const moved = shifts.filter(({ isBeyondChance }) => isBeyondChance);
  const still = kept < all ? shifts.filter(({ isBeyondChance }) => !isBeyondChance) : [];
  const others = moved
    .slice(MOST_SHIFTS)
    .map((each) => `${each.name} (${formatShare(each.distance)})`);
  const notes = [
    others.length > 0 && `Also shifted: ${listed(others, 12)}.`,
    still.length > 0 &&
      `Within chance: ${listed(
        still.map(({ name }) => name),
        12,
      )}.`,
    columnsLeftOut > 0 &&
      `${counted(columnsLeftOut, 'more column was', 'more columns were')} not looked at.`,
  ];
  const ranking =
    moved.length > 0
      ? markup`<p class="note">These shift by more than chance. ${SHIFT_HELP} Each table has the slices that moved most, as shares of all rows (grey) and of the kept rows (blue).</p>
<div class="shifts">${moved.slice(0, MOST_SHIFTS).map((shift) => shiftTable(shift, totals))}</div>`
      : markup`<p>${describeNoShift(totals)}</p>`;
  return markup`<h2>Kept against all</h2>
${warnings.map((warning) => markup`<p class="warning">${plain(warning)}</p>\n`)}${ranking}
<p class="note">${notes.filter(Boolean).join(' ')}</p>
${vanishedSection(shifts)}`;
}
