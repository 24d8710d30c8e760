import { expect, it } from 'vitest';
import { DROPPED, KEPT, RELABELLED } from '../../protocol/dataset/edits.ts';
import { bulkBoxEdits } from './bulk-box-edits.ts';
import { accepted, openBoxes, withBoxesOf } from './flagged-boxes.ts';

/** Picture 1 has six boxes: five cats, then a dog. */
function verdicts(states = {}) {
  const boxes = {
    starts: Int32Array.of(0, 2, 8),
    labels: Int32Array.of(1, 1, 0, 0, 0, 0, 0, 1),
    states: new Uint8Array(8).map((_, box) => states[box - 2] ?? 0),
  };
  return { classes: [{ name: 'cat' }, { name: 'dog' }], boxes };
}

const faults = [0, 1, 2].map((box) => ({ box, suggested: 1, score: 0.9 }));
const wrong = { kind: 'label', row: 1, boxes: [...faults, { box: 5, suggested: 0, score: 0.8 }] };
const bad = {
  kind: 'bad-box',
  row: 1,
  flaws: [
    { box: 0, flaw: 'empty' },
    { box: 1, flaw: 'out-of-bounds' },
    { box: 2, flaw: 'out-of-bounds', isOutside: true },
    { box: 4, flaw: 'doubled', other: 3 },
    { box: 5, flaw: 'doubled', other: 3 },
  ].map((flaw) => ({ row: 1, ...flaw })),
};
const positions = (boxes) => boxes.map(({ box }) => box);

it('accepts a suggestion only for the boxes that the curator has not decided', () => {
  const now = verdicts({ 0: KEPT, 1: RELABELLED, 5: DROPPED });
  expect(accepted(openBoxes(wrong, now), now)).toEqual([
    { row: 1, box: 2, change: 'relabel', label: 'dog', origin: 'suggestion' },
  ]);
});

it('drops in bulk neither a box over the edge nor one of two that differ in class', () => {
  const [accept, keep, overTheEdge] = bulkBoxEdits(
    'bad-box',
    openBoxes(bad, verdicts()),
    verdicts(),
  );
  expect([accept.title, positions(accept.edit.boxes)]).toEqual([
    'Drop 3 needless boxes',
    [0, 2, 4],
  ]);
  expect(positions(overTheEdge.edit.boxes)).toEqual([1]);
  expect(keep.edit).toEqual({ keep: [1] });
});

it('never offers to drop the last of a doubled pair', () => {
  expect(positions(openBoxes(bad, verdicts({ 3: DROPPED })))).toEqual([0, 1, 2]);
});

it('narrows a picture to the boxes of the chosen pair of classes', () => {
  const audit = { labels: { issues: [wrong] }, givenBoxes: verdicts().boxes };
  const [{ boxes }] = withBoxesOf({ given: 1, actual: 0 }, audit).labels.issues;
  expect(positions(boxes)).toEqual([5]);
});
