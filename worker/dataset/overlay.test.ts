import fc from 'fast-check';
import { describe, expect, it, test } from 'vitest';
import { rowStates } from '../../protocol/dataset/edits.ts';
import { blobs, openRows } from '../curation.fixture.ts';
import { overlayOf } from './overlay.ts';

const { rows, labels } = blobs({ count: 60, classes: 3 });
const relabel = (some, label) => ({ relabel: [{ rows: some, label, origin: 'curator' }] });
const everything = { method: 'random', budget: { percent: 100 } };

describe('edits', () => {
  it('add classes after the source’s, and treat the source’s own label as no change', async () => {
    const curation = await openRows(rows, labels);
    const changed = curation.edit({ edit: relabel([0, 1], '!new') });
    expect(changed.classes.map(({ name, count }) => [name, count])).toEqual([
      ['0', 19],
      ['1', 19],
      ['2', 20],
      ['!new', 2],
    ]);
    curation.edit({ edit: { restore: [1] } });
    const { edits } = curation.edit({ edit: relabel([0], '0') });
    expect([edits.key, rowStates[edits.states[0]], rowStates[edits.states[1]]]).toEqual([
      '',
      'kept',
      'untouched',
    ]);
  });

  it('are honoured by a method that was fitted before them, and by its class budgets', async () => {
    const curation = await openRows(rows, labels);
    expect((await curation.select(everything)).kept).toHaveLength(60);
    curation.edit({ edit: { drop: [5, 7], ...relabel([8, 9], 'rare') } });
    const { kept } = await curation.select(everything);
    expect([kept.length, kept.includes(5), kept.includes(7)]).toEqual([58, false, false]);
    const parameters = { quota: [['rare', 2]] };
    const few = await curation.select({ method: 'random', budget: { count: 2 }, parameters });
    expect([...few.kept]).toEqual([8, 9]);
    curation.edit('undo');
    expect((await curation.select(everything)).kept).toHaveLength(60);
  });

  it('are refused whole when they name a row that is not there', async () => {
    const curation = await openRows(rows, labels);
    expect(() => curation.edit({ edit: { drop: [3, 60] } })).toThrow(/row 60.*only 60 rows/);
    expect(curation.edit('redo').edits).toMatchObject({ dropped: 0, undo: null, redo: null });
  });

  it('say so when no row is left', async () => {
    const curation = await openRows(rows, labels);
    curation.edit({ edit: { drop: [...rows.keys()] } });
    await expect(curation.select(everything)).rejects.toThrow(
      /every training row has been dropped/,
    );
  });

  it('come back to each earlier state by undo, and to each later one by redo', async () => {
    const curation = await openRows(rows, labels);
    const some = fc.array(fc.nat(59), { minLength: 1, maxLength: 5 });
    const edit = fc.oneof(
      fc.record({ drop: some }),
      fc.record({ keep: some }),
      fc.record({ restore: some }),
      fc.tuple(some, fc.constantFrom('0', '2', 'x', 'y')).map((pair) => relabel(...pair)),
    );
    const state = ({ labels: now, classes, edits }) => [now, classes, edits.states, edits.key];
    fc.assert(
      fc.property(fc.array(edit, { maxLength: 6 }), (edits) => {
        const first = state(curation.edit({ history: { edits: [], applied: 0 } }));
        const later = edits.map((each) => state(curation.edit({ edit: each })));
        const undone = edits.map(() => state(curation.edit('undo')));
        expect(undone.reverse()).toEqual([first, ...later].slice(0, -1));
        expect(edits.map(() => state(curation.edit('redo')))).toEqual(later);
      }),
      { numRuns: 30 },
    );
  });
});

it.each([
  [{ edit: { drop: [-1] } }, 'edit.drop.0'],
  [{ edit: { relabel: [{ rows: [1], label: 3, origin: 'curator' }] } }, 'edit.relabel.0.label'],
  [{ drop: [1] }, "A step is { edit }, 'undo' or 'redo'."],
])('a malformed step is refused, and spoils no later one (%#)', async (step, message) => {
  const curation = await openRows(rows, labels);
  expect(() => curation.edit(step)).toThrow(message);
  expect(curation.summary.edits.undo).toBeNull();
  expect(curation.edit({ edit: { drop: [1] } }).edits.dropped).toBe(1);
});

test('an edit made or undone one at a time gives what the whole list gives', async () => {
  const { dataset } = (await openRows(blobs({ count: 12 }).rows, blobs({ count: 12 }).labels))
    .workspace.edited;
  const [rows, name] = [
    fc.array(fc.nat(11), { maxLength: 4 }),
    fc.constantFrom('0', '1', 'new', 'other'),
  ];
  const edit = fc.record(
    {
      ...Object.fromEntries(
        'restore undrop keep drop unpin pinIn pinOut skip'.split(' ').map((part) => [part, rows]),
      ),
      rename: fc.array(fc.record({ from: name, to: name }), { maxLength: 1 }),
      relabel: fc.array(fc.record({ rows, label: name, origin: fc.constant('import') }), {
        maxLength: 2,
      }),
    },
    { requiredKeys: [] },
  );
  const seen = ({ labels, origins, states, key, keptKey, labelOrder, marked }) => ({
    labels,
    origins,
    states,
    key,
    keptKey,
    labelOrder,
    marked,
  });
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 6 }), (edits) => {
      const [whole, shorter] = [overlayOf(dataset, edits), overlayOf(dataset, edits.slice(0, -1))];
      expect(seen(shorter.with(edits.at(-1)))).toEqual(seen(whole));
      expect(seen(whole.undone())).toEqual(seen(shorter));
    }),
  );
});

test('merged rows stay open to review, and dropped ones stay dropped', async () => {
  const curation = await openRows(blobs({ count: 12 }).rows, blobs({ count: 12 }).labels);
  curation.edit({ edit: { drop: [1] } });
  const { classes, edits } = curation.edit({ edit: { rename: [{ from: '1', to: '0' }] } });
  expect(classes.slice(0, 2)).toEqual([
    { name: '0', count: 6 },
    { name: '1', count: 0, merged: true, into: 0 },
  ]);
  expect(edits).toMatchObject({
    relabelled: 0,
    corrected: 3,
    dropped: 1,
    undo: 'rename "1" to "0"',
  });
  expect(curation.edit({ edit: { restore: [1] } }).labels[1]).toBe(0);
});
