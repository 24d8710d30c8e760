import { describe, expect, it } from 'vitest';
import { tallyClasses } from '../classes/tally.ts';
import { countTags, rowsBySet, withTag } from '../edits/tag-edits.ts';
import { byLabel } from '../map/label-colours.ts';
import { classCondition } from '../steps/class-condition.ts';
import { classColour } from '../ui/colours.ts';
import { agreementOf } from './agreement.ts';
import { EMPTY_SET, hasLabel, isSameLabel, relabelled, rowsHaving } from './row-labels.ts';
import { spellingAt } from './row-labels.ts';

/** joy; joy and love; nothing applies; unlabelled; joy, love and fear. */
const tagged = {
  classes: [
    { name: 'joy', count: 3 },
    { name: 'love', count: 2 },
    { name: 'fear', count: 1 },
  ],
  labels: Int32Array.of(0, 1, -1, -1, 2),
  values: {
    task: 'multi-label',
    names: ['joy', 'love', 'fear'],
    sets: [[0], [0, 1], [], [0, 1, 2]],
    ofRow: Int32Array.of(0, 1, 2, -1, 3),
  },
};
const priced = {
  classes: [
    { name: 'under 10' },
    { name: '10 to 20', from: 10 },
    { name: '20 and over', from: 20 },
  ],
  labels: Int32Array.of(0, 1, 1, -1, 2),
  values: { task: 'regression', numbers: Float64Array.of(0, 12, 13, NaN, 40) },
};
const ROWS = [0, 1, 2, 3, 4];
const spellings = (of) => ROWS.map((row) => spellingAt(of, row));

describe('sets of labels', () => {
  it('tells an empty set from no label', () => {
    expect(ROWS.filter((row) => !hasLabel(tagged, row))).toEqual([3]);
    expect(isSameLabel(tagged, tagged, 2, 3)).toBe(false);
    expect([...rowsHaving(tagged, new Set([EMPTY_SET]))]).toEqual([0, 0, 1, 0, 0]);
    expect([...rowsHaving(tagged, new Set([-1]))]).toEqual([0, 0, 0, 1, 0]);
  });

  it('finds, counts and colours a row under every label that it has', () => {
    expect([...rowsHaving(tagged, new Set([1]))]).toEqual([0, 1, 0, 0, 1]);
    const [kept, training] = [Uint8Array.of(0, 1, 1, 0, 1), Uint8Array.of(1, 1, 1, 1, 0)];
    expect(tallyClasses(tagged, kept, [null, training]).map(Object.values)).toEqual([
      [EMPTY_SET, 1, 1],
      [-1, 1, 0],
      [0, 2, 1],
      [1, 1, 1],
      [2, 0, 0],
    ]);
    expect(byLabel(tagged, new Set())(4)).toEqual(classColour(2));
    expect(byLabel(tagged, new Set([0, 1]))(4)).toEqual(classColour(1));
    expect(agreementOf(tagged, 0, [1, 2, 4])).toBe('2 of 3 have joy, 2 love');
  });

  it('counts boxes, and none that is dropped', () => {
    const values = { ...tagged.values, task: 'detection', sets: [[0, 0, -1], [1, 0], [-1], [2]] };
    const counts = tallyClasses({ ...tagged, values }, null, [null, null]).map(({ all }) => all);
    expect(counts).toEqual([1, 1, 3, 1, 1]);
  });

  it('sees a change that leaves the rarest label as it was', () => {
    const change = { rows: [4, 0], classes: [2, 3], spellings: ['["fear","joy"]', '[]'] };
    const changed = relabelled(tagged, change);
    expect(ROWS.filter((row) => !isSameLabel(changed, tagged, row))).toEqual([0, 4]);
    expect(spellings(changed)).toEqual(['[]', '["joy","love"]', '[]', null, '["fear","joy"]']);
    expect([...changed.labels]).toEqual([-1, 1, -1, -1, 2]);
  });

  it('adds or removes one label, in only the rows that this changes', () => {
    const groups = rowsBySet(tagged.values, ROWS);
    const edit = (isWanted) =>
      withTag(tagged.values, groups, 'love', isWanted).map(({ rows, label }) => `${rows} ${label}`);
    expect([...countTags(tagged.values, groups)]).toEqual([3, 2, 1]);
    expect(edit(true)).toEqual(['0 ["joy","love"]', '2 ["love"]', '3 ["love"]']);
    expect(edit(false)).toEqual(['1 ["joy"]', '4 ["fear","joy"]']);
  });

  it('writes the chosen labels as a condition', () => {
    expect(classCondition('tags', tagged, new Set([0]))).toBe("tags = 'joy'");
    expect(classCondition('tags', tagged, new Set([EMPTY_SET, 1, -1]))).toBe(
      "((tags = 'love' or tags is null) or count(tags) = 0)",
    );
  });
});

describe('numbers', () => {
  it('takes zero for a label, and sees a change within a range', () => {
    expect(ROWS.filter((row) => !hasLabel(priced, row))).toEqual([3]);
    const changed = relabelled(priced, { rows: [1], classes: [1], spellings: ['12.5'] });
    expect(ROWS.filter((row) => !isSameLabel(changed, priced, row))).toEqual([1]);
    expect(spellings(changed)).toEqual(['0', '12.5', '13', null, '40']);
    expect(agreementOf(priced, 0, [1, 2, 3, 4])).toBe('from 12 to 40, median 13');
  });

  it.each([
    [[1], 'price >= 10 and price < 20'],
    [[2, 1], 'price >= 10'],
    [[0, 2], '(price < 10 or price >= 20)'],
    [[0, 1, 2], 'price is not null'],
    [[-1, 0], '(price < 10 or price is null)'],
  ])('writes the ranges %j as a condition', (ranges, condition) => {
    expect(classCondition('price', priced, new Set(ranges))).toBe(condition);
  });
});
