import { beforeAll, describe, expect, it } from 'vitest';
import { DROPPED, KEPT, RELABELLED, UNTOUCHED, withRows } from '../protocol/dataset/edits.ts';
import { spellLabel } from '../protocol/dataset/tasks.ts';
import { Random } from './compute/random.ts';
import { openShapes, SHAPES, shapes } from './dataset/layouts/shapes.fixture.ts';
import { openTask, prices } from './tasks.fixture.ts';

const NOTHING = { history: { edits: [], applied: 0 } };
const relabel = (rows, label) => ({ edit: { relabel: [{ rows, label, origin: 'curator' }] } });
const listOf = ({ summary }, row) => JSON.parse(spellLabel(summary.values, row));
const otherThan = (name) => SHAPES.find((each) => each !== name);

let [drawn, curation, objects] = [];
/** A picture with three boxes or more, their classes, and the row of its first box. */
let [row, names, first] = [];

beforeAll(async () => {
  drawn = await shapes({ count: 30, test: 4, noise: 0.1 });
  curation = await openShapes('voc', drawn);
  objects = curation.objects();
  row = drawn.findIndex(({ boxes }, at) => at > 10 && boxes.length >= 3);
  names = drawn[row].boxes.map(({ name }) => name);
  first = drawn.slice(0, row).flatMap(({ boxes }) => boxes).length;
  return () => curation.close();
});

describe('the object view', () => {
  it('has a row for each box, and the pictures say where theirs lie', async () => {
    const { rowCount, classes, sourceLabels, objectsOf } = objects.summary;
    const all = drawn.flatMap(({ boxes }) => boxes.map(({ name }) => name));
    expect([rowCount, objectsOf]).toEqual([all.length, { pictures: 34 }]);
    expect(Array.from(sourceLabels, (label) => classes[label].name)).toEqual(all);
    const [{ boxes }] = await curation.rows([row]);
    expect(boxes.map(({ right, bottom }) => [96 * right, 64 * bottom].map(Math.round))).toEqual(
      drawn[row].boxes.map(({ x, y, w, h }) => [x + w, y + h]),
    );
  });

  it("makes its edits the pictures', with one history", () => {
    curation.edit(NOTHING);
    objects.edit(relabel([first], 'star'));
    objects.edit({ edit: { drop: [first + 1], keep: [first + 2] } });
    expect(listOf(curation, row)).toEqual(['star', null, ...names.slice(2)]);
    expect(curation.summary.edits).toMatchObject({ relabelled: 1, undo: 'keep 1 box, drop 1 box' });
    const states = () => [...objects.summary.edits.states.subarray(first, first + 3)];
    expect(states()).toEqual([RELABELLED, DROPPED, KEPT]);
    const namesIn = ({ summary }) => summary.classes.map(({ name }) => name);
    expect(namesIn(objects)).toEqual(namesIn(curation));

    curation.edit('undo');
    expect(states()).toEqual([RELABELLED, UNTOUCHED, UNTOUCHED]);
    expect(objects.edit('undo').edits).toMatchObject({ undo: null, redo: 'relabel 1 box' });
    expect([listOf(curation, row), curation.summary.edits.key]).toEqual([names, '']);
  });

  it('brings a box back with the class that it had been given, under any later rename', () => {
    curation.edit(NOTHING);
    objects.edit(relabel([first], 'star'));
    objects.edit({ edit: { drop: [first] } });
    objects.edit({ edit: { rename: [{ from: 'star', to: 'sun' }] } });
    curation.edit({ edit: { boxes: [{ row, box: 0, change: 'undrop' }] } });
    expect(listOf(curation, row)).toEqual(['sun', ...names.slice(1)]);
    curation.edit({ edit: { restore: [row] } });
    expect([listOf(curation, row), objects.summary.edits.relabelled]).toEqual([names, 0]);
  });

  it('drops the boxes of a dropped picture, which comes back with any of them', () => {
    curation.edit(NOTHING);
    curation.edit({ edit: { drop: [row] } });
    expect(objects.summary.edits).toMatchObject({ dropped: names.length, undo: 'drop 1 picture' });
    const { edits } = objects.edit({ edit: { keep: [first] } });
    expect(edits).toMatchObject({ dropped: 0, undo: 'bring back 1 picture, keep 1 box' });
  });

  it('agrees with the pictures, and with its saved history, after any edits', () => {
    const [random, boxCount] = [new Random(5), objects.summary.rowCount];
    const name = () => [...SHAPES, 'star', 'sun'][random.below(6)];
    const [box, picture] = [() => random.below(boxCount >> 2), () => random.below(8)];
    const part = () => ['drop', 'undrop', 'keep', 'restore'][random.below(4)];
    const list = (own) =>
      relabel([own], JSON.stringify(drawn[own].boxes.map(() => (random.below(4) ? name() : null))));
    const moves = [
      () => [objects, relabel([box(), box()], name())],
      () => [objects, { edit: { [part()]: [box(), box()] } }],
      () => [curation, { edit: { [part()]: [picture()] } }],
      () => [curation, list(picture())],
      () => [curation, { edit: { rename: [{ from: name(), to: name() }] } }],
      () => [objects, 'undo'],
    ];
    const edits = [];
    curation.edit(NOTHING);
    for (let turn = 0; turn < 150; turn++) {
      const [view, step] = moves[random.below(moves.length)]();
      const { recorded = step } = view.edit(step);
      if (step === 'undo') edits.pop();
      else edits.push(recorded.edit);
      const { classes, labels, edits: own } = objects.summary;
      const ofObjects = Array.from(labels, (label, at) =>
        own.states[at] === DROPPED ? null : classes[label].name,
      );
      const isDropped = (at) => curation.summary.edits.states[at] === DROPPED;
      const lists = drawn.map((_, at) =>
        listOf(curation, at).map((is) => (isDropped(at) ? null : is)),
      );
      expect(ofObjects).toEqual(lists.flat());
      expect(classes.map(({ name }) => name)).toEqual(curation.summary.values.names);
    }
    const state = () => [curation, objects].map(({ summary }) => ({ ...summary.edits, redo: 0 }));
    const before = state();
    curation.edit({ history: { edits, applied: edits.length } });
    expect(state()).toEqual(before);
  });

  it('checks labels and outliers only, and refuses what would be of crops alone', async () => {
    curation.edit(NOTHING);
    const { labels, duplicates, badPictures } = await objects.audit();
    const isWrong = drawn.flatMap(({ boxes }) => boxes.map(({ name, truth }) => name !== truth));
    expect(labels.issues.length).toBeGreaterThan(2);
    expect(labels.issues.filter((issue) => !isWrong[issue.row])).toEqual([]);
    expect([duplicates, badPictures]).toEqual([[], null]);
    await expect(objects.select({ method: 'random' })).rejects.toThrow(/whole pictures/);
    await expect(objects.exportLabels({ format: 'csv' })).rejects.toThrow(/whole pictures/);
    expect(() => objects.edit({ edit: { pinIn: [0] } })).toThrow(/for pictures/);
    expect(() => objects.edit({ edit: { drop: [9999] } })).toThrow('There is no row 9999.');
  });

  it('is refused, like an edit of boxes, for data without boxes', async () => {
    const table = await openTask('regression', prices({ count: 60 }));
    expect(() => table.objects()).toThrow(/has no boxes/);
    const edit = { boxes: [{ row: 0, box: 0, change: 'drop' }] };
    expect(() => table.edit({ edit })).toThrow(/has no boxes/);
  });
});

describe('an edit of a picture', () => {
  it('is refused unless it fits the boxes', () => {
    curation.edit(NOTHING);
    const has = `row ${row} has ${names.length} boxes`;
    expect(() => curation.edit(relabel([row], 'disc'))).toThrow(`${has}, and no class of its own`);
    expect(() => curation.edit(relabel([row], '["disc"]'))).toThrow(`${has}, but the list has 1`);
    const ofBox = (box) => () => curation.edit({ edit: { boxes: [{ row, ...box }] } });
    expect(ofBox({ box: 7, change: 'drop' })).toThrow('has no box 7');
    expect(ofBox({ box: 0, change: 'relabel' })).toThrow('is given a label');
    expect(curation.summary.edits.undo).toBeNull();
  });

  it('follows its box when the annotations change, or is kept aside', async () => {
    const picture = drawn[row];
    const [one, two, three] = picture.boxes;
    const doubled = { ...picture, boxes: [one, two, three, three] };
    const [before, label] = [await openShapes('voc', [drawn[0], doubled]), otherThan(two.name)];
    const steps = [
      { edit: { boxes: [{ row: 1, box: 1, change: 'relabel', label }] } },
      { edit: { boxes: [{ row: 1, box: 3, change: 'drop' }] } },
      relabel([1], JSON.stringify([null, label, three.name, null])),
    ];
    const edits = steps.map((step) => (before.edit(step).recorded ?? step).edit);

    // The first box and the doubled one have been deleted in another tool, and the row has moved.
    const after = await openShapes('voc', [{ ...picture, boxes: [two, three] }, drawn[row + 1]]);
    const moved = edits.map((edit) => withRows(edit, (rows) => rows.map(() => 0)));
    const { warnings } = after.edit({ history: { edits: moved, applied: 3 } });
    expect(listOf(after, 0)).toEqual([label, three.name]);
    expect(warnings.join()).toContain('2 edits are kept aside');
  });
});
