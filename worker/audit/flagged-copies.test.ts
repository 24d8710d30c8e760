import { expect, test } from 'vitest';
import { blobs, npyOf, openRows, writeFiles } from '../curation.fixture.ts';

test('a copy that the neighbours favour is not kept unasked if its label is flagged', async () => {
  const { rows, labels } = blobs({ count: 120, width: 16 });
  const curation = await openRows([...rows, rows[0], rows[1]], [...labels, 2, 3]);
  // The curator's model sides with the copy of row 0, and with row 1 itself.
  const believed = [...labels.with(0, 2), 2, 1];
  const sure = believed.map((label) => [0, 1, 2, 3].map((at) => (at === label ? 0.97 : 0.01)));
  const [probabilities] = writeFiles({ 'p.npy': npyOf(sure) });
  const undecidedIn = ({ duplicates }) => duplicates.map((group) => [group.rows, group.undecided]);

  const audit = await curation.audit({ probabilities });
  const expected = [
    [[0, 120], true],
    [[1, 121], undefined],
  ];
  expect(undecidedIn(audit)).toEqual(expected);
  expect(undecidedIn(await curation.copies({ threshold: 0.9, audit: audit.id }))).toEqual(expected);
});
