import { expect, test } from 'vitest';
import { spellLabel } from '../protocol/dataset/tasks.ts';
import { openTask, prices, tagged } from './tasks.fixture.ts';

const relabel = (rows, label) => ({ edit: { relabel: [{ rows, label, origin: 'curator' }] } });

test('a number is edited, undone, and refused if it is none', async () => {
  const data = prices({ count: 3000 });
  const curation = await openTask('regression', data);
  const { task, classes, labels, values } = curation.summary;
  expect([task, [...values.numbers]]).toEqual(['regression', data.labels]);
  // The tails are strata of their own, of about 1% each.
  expect(classes).toHaveLength(14);
  for (const { count } of [classes[0], classes[13]]) expect(Math.abs(count - 30)).toBeLessThan(9);
  expect(labels[data.labels.indexOf(Math.max(...data.labels))]).toBe(13);

  expect((await curation.edit(relabel([3], '1,200.50'))).values.numbers[3]).toBe(1200.5);
  expect(() => curation.edit(relabel([3], 'dear'))).toThrow('"dear" is no label here');
  expect((await curation.edit('undo')).values.numbers[3]).toBe(data.labels[3]);
  const same = await curation.edit(relabel([3], data.labels[3].toFixed(5)));
  expect(same.edits).toMatchObject({ key: '', kept: 1 });
});

test('a set has one spelling, and a rename reaches inside the sets', async () => {
  const data = tagged();
  const curation = await openTask('multi-label', data);
  const countOf = (tag) => data.labels.filter((own) => own.includes(tag)).length;
  const names = ['rare', 'red', 'round', 'sweet'];
  expect(curation.summary.classes).toEqual(names.map((name) => ({ name, count: countOf(name) })));
  // Every row that has the rarest label lies in its stratum.
  expect(curation.summary.labels.filter((label) => label === 0)).toHaveLength(countOf('rare'));

  const edited = await curation.edit(relabel([0], '["sweet","new","red","red"]'));
  expect(spellLabel(edited.values, 0)).toBe('["new","red","sweet"]');
  const merged = await curation.edit({ edit: { rename: [{ from: 'red', to: 'sweet' }] } });
  expect(spellLabel(merged.values, 0)).toBe('["new","sweet"]');
  expect(merged.classes[1]).toEqual({ name: 'red', count: 0, merged: true, into: 3 });
  await curation.edit('undo');
  expect((await curation.edit('undo')).classes.map(({ name }) => name)).toEqual(names);
});

test('a method that needs classes is refused with the reason', async () => {
  const curation = await openTask('regression', prices());
  await expect(curation.select({ method: 'cops', budget: { count: 9 } })).rejects.toThrow(
    'It needs one class for each row, and a row here has a number.',
  );
});
