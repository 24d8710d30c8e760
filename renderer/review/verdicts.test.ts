import { describe, expect, it } from 'vitest';
import { bulkEdits, bulkRelabelling } from './bulk-edits.ts';
import { findingsOf } from './listing.ts';
import { haveConflict, proposal } from './proposal.ts';
import { openFindings, verdictsIn } from './verdicts.ts';

const audit = {
  labels: { issues: [4, 1, 6].map((row) => ({ row, suggested: row % 2 })) },
  duplicates: [{ rows: [0, 2, 3] }, { rows: [7, 5] }, { rows: [1, 4], undecided: true }],
  outliers: [{ row: 6 }],
  leaks: [2, 3].map((row) => ({ row, other: 7, further: row === 3 ? [{ other: 6 }] : [] })),
};
const classes = [{ name: 'even' }, { name: 'odd' }];

/** `marks` has a character for each row: untouched, Kept, Relabelled or Dropped. */
function review(list, marks = '........', given = {}) {
  const { keptIn = {}, labels = [0, 0, 0, 0, 1, 1, 1, 1], values, ...changed } = given;
  const states = Uint8Array.from(marks, (mark) => '.KRD'.indexOf(mark));
  const findings = findingsOf({ ...audit, ...changed }, list);
  const verdicts = verdictsIn(list, { labels, classes, values, edits: { states } }, keptIn);
  const open = [...findings.keys()].filter(openFindings(findings, verdicts));
  const offers = (rows) => bulkEdits(list, rows, findings, verdicts);
  return {
    open,
    verdicts,
    accept: (rows, chosen) => proposal(rows, findings, verdicts, chosen),
    bulk: (rows = open) => Object.fromEntries(offers(rows).map(({ title, edit }) => [title, edit])),
  };
}

describe('a finding', () => {
  it('of a leak stays open through verdicts from other lists', () => {
    expect(review('leak', '..KR....').open).toEqual([2, 3]);
    expect(review('leak', '..K.....', { keptIn: { leak: [2, 3] } }).open).toEqual([3]);
    expect(review('leak', '.......D').open).toEqual([3]);
  });

  it('of a leak stays open while an equal held-out row that another leak names is left', () => {
    const leaks = [
      { row: 2, other: 7, exact: true },
      { row: 3, other: 7, exact: true, further: [{ other: 6, exact: true }] },
    ];
    expect(review('leak', '.......D', { leaks }).open).toEqual([2, 3]);
    expect(review('leak', '......DD', { leaks }).open).toEqual([]);
  });

  it('of copies stays open if they are relabelled, and closes when one is left', () => {
    expect(review('duplicate', '.KDDKR.R').open).toEqual([7, 5]);
  });

  it('is settled by a keep in its own list or in none, and by no other', () => {
    const open = (list, keptIn) => review(list, '......K.', { keptIn }).open.includes(6);
    const each = [{}, { label: [6] }, { outlier: [6] }];
    expect(each.map((keptIn) => open('label', keptIn))).toEqual([false, false, true]);
    expect(each.map((keptIn) => open('outlier', keptIn))).toEqual([false, true, false]);
    expect(review('outlier', '......R.').open).toEqual([6]);
  });
});

describe('accepting', () => {
  it('relabels each row to its own suggestion, and passes over rows without one', () => {
    expect(review('label').accept([4, 1, 6, 0]).relabel).toEqual([
      { rows: [4, 6], label: 'even', origin: 'suggestion' },
      { rows: [1], label: 'odd', origin: 'suggestion' },
    ]);
  });

  it('does not bring a dropped row back', () => {
    expect(review('label', '....D...').accept([4], 4)).toEqual({ drop: [], relabel: [] });
  });

  it('keeps the best of each group of copies, whichever is listed, and marks none as kept', () => {
    expect(review('duplicate').accept([2, 3, 5])).toEqual({ drop: [2, 3, 5], relabel: [] });
  });

  it('leaves an undecided group alone, until the curator picks a copy', () => {
    expect(review('duplicate').accept([1, 4]).drop).toEqual([]);
    expect(review('duplicate').accept([4], 4).drop).toEqual([1]);
  });

  it('keeps the copy that the curator has already relabelled, and never a dropped one', () => {
    expect(review('duplicate', '...R....').accept([0]).drop).toEqual([0, 2]);
    expect(review('duplicate', 'D.......').accept([2]).drop).toEqual([3]);
  });

  it('does not trust a label because its row was kept as a leak', () => {
    const given = { labels: [0, 0, 1, 1], keptIn: { leak: [2] } };
    expect(review('duplicate', '..K.....', given).accept([0]).drop).toEqual([2, 3]);
  });

  it('keeps the trusted label when the best copy is gone, and asks if no copy has it', () => {
    const dropped = (labels) => review('duplicate', 'D.......', { labels }).accept([2]).drop;
    expect(dropped([0, 0, 1, 0])).toEqual([2]);
    expect(dropped([0, 0, 1, 2])).toEqual([]);
  });

  it('asks where the curator has given the copies different labels', () => {
    const { accept } = review('duplicate', '..RR....', { labels: [0, 0, 1, 2] });
    expect([accept([0]).drop, accept([3], 3).drop]).toEqual([[], [0, 2]]);
  });

  it('takes numbers for alike where the check does, until the curator changes them', () => {
    const values = { task: 'regression', numbers: Float64Array.of(100, 0, 101, 102) };
    const given = { values, duplicates: [{ rows: [0, 2, 3], conflict: false }] };
    const conflicts = (marks) =>
      haveConflict(given.duplicates[0], [0, 2, 3], review('duplicate', marks, given).verdicts);
    expect([conflicts('........'), conflicts('..R.....')]).toEqual([false, true]);
  });
});

describe('in bulk', () => {
  it('no action drops every copy, and the count leaves out the groups that need a choice', () => {
    expect(review('duplicate').bulk()).toEqual({
      'Drop 3 extra copies': { drop: [2, 3, 5], relabel: [] },
      'Keep 7 rows': { keep: [0, 2, 3, 7, 5, 1, 4] },
    });
  });

  it('only the open findings are counted', () => {
    const titles = (list) => Object.keys(review(list, '..D.R...').bulk());
    expect(titles('label')).toEqual(['Relabel 2 as suggested', 'Keep 2 labels', 'Drop 2 rows']);
    expect(titles('leak')).toEqual(['Drop 1 leaked row', 'Keep 1 row']);
    expect(titles('outlier')).toEqual(['Drop 1 outlier', 'Keep 1 row']);
  });

  it('keeping and relabelling leave dropped rows dropped', () => {
    const { bulk, verdicts } = review('any', '.KRD');
    expect(bulk([0, 1, 2, 3])).toEqual({
      'Keep 1 row': { keep: [0] },
      'Drop 3 rows': { drop: [0, 1, 2] },
    });
    expect(bulkRelabelling([0, 1, 2, 3], verdicts)).toEqual({
      rows: [0, 1, 2],
      caution: 'This replaces 1 label that you have given. 1 dropped row stays dropped.',
    });
  });
});
