import { join } from 'node:path';
import { expect, test } from 'vitest';
import { open, writeFiles } from '../../curation.fixture.ts';
import { emptyFolder } from '../../export/subset/exportable.fixture.ts';
import { openShapes, shapes } from '../layouts/shapes.fixture.ts';

const roles = [{ column: 'y', role: 'label' }];
const opener = (task, cells) => () =>
  open(
    { 't.tsv': `x\ty\n${cells.map((cell, row) => `${row}.5\t${cell}\n`).join('')}` },
    { task, roles },
  );
const numbers = opener('regression', [0.123456789012, 20, '', '', '', '']);
const sets = opener('multi-label', ['joy|very sad', 'love', '', '', '', '']);

async function answered(opening, name, content) {
  const { edit } = await (
    await opening()
  ).readAnswers({ path: writeFiles({ [name]: content })[0] });
  return Object.fromEntries(
    (edit.relabel ?? []).flatMap(({ rows, label }) => rows.map((row) => [row, label])),
  );
}
const sheet = (...cells) =>
  `index;label\n${cells.map((cell, at) => `${at + 2};${cell}\n`).join('')}`;
const tasks = (...values) =>
  JSON.stringify(
    values.map((value, at) => ({
      data: { index: at + 2 },
      annotations: [{ result: value ? [{ from_name: 'label', value }] : [] }],
    })),
  );

test('numbers are read as people and spreadsheets write them', async () => {
  expect(await answered(numbers, 'a.csv', sheet('2,5', '1.234', '-3 €', '?'))).toEqual({
    2: '2.5',
    3: '1234',
    4: '-3',
  });
  await expect(answered(numbers, 'a.csv', sheet('7', '1,234'))).rejects.toThrow(
    /line 3: "1,234" could be 1234 or 1.234/,
  );
  await expect(answered(numbers, 'a.csv', sheet('cheap'))).rejects.toThrow(
    /line 2: "cheap" is not a number/,
  );
  const rounded =
    'index,label,original_label,origin,state\n0,0.123456789,0.123456789,source,kept\n';
  expect(await answered(numbers, 'a.csv', rounded)).toEqual({});
});

test('sets are read with any delimiter, and none is not a blank', async () => {
  const cells = ['Love, very sad', "['joy', 'awe']", 'none', ''];
  expect(await answered(sets, 'a.csv', sheet(...cells))).toEqual({
    2: '["love","very sad"]',
    3: '["awe","joy"]',
    4: '[]',
  });
});

test("Label Studio's interface and its exports serve both tasks", async () => {
  expect(await (await numbers()).labelStudioConfig()).toContain('<Number name="label"');
  expect(await (await sets()).labelStudioConfig()).toMatch(
    /choice="multiple">(\s+<Choice [^>]+>){3}\s+<\/Choices>/,
  );
  expect(await answered(numbers, 'a.json', tasks({ number: 0 }, { number: 1.234 }, null))).toEqual({
    2: '0',
    3: '1.234',
  });
  expect(await answered(sets, 'a.json', tasks({ choices: ['love', 'joy'] }, null))).toEqual({
    2: '["joy","love"]',
    3: '[]',
  });
  const flat = (...cells) =>
    JSON.stringify(
      cells.map(([label, annotation_id], at) => ({ index: at + 2, label, annotation_id })),
    );
  expect(await answered(numbers, 'a.json', flat([[{ number: 5 }], 1]))).toEqual({ 2: '5' });
  expect(
    await answered(
      sets,
      'a.json',
      flat([{ choices: ['love', 'joy'] }, 1], ['very sad', 2], [undefined, 3], [undefined, null]),
    ),
  ).toEqual({
    2: '["joy","love"]',
    3: '["very sad"]',
    4: '[]',
  });
});

async function expectRoundTrip(opening, edit, formats) {
  const curation = await opening();
  curation.edit({ edit });
  for (const format of formats) {
    const [path, again] = [join(emptyFolder(), `labels.${format}`), await opening()];
    await curation.exportLabels({ format, path });
    again.edit({ edit: (await again.readAnswers({ path })).edit });
    expect(again.summary.edits.key).toBe(curation.summary.edits.key);
    expect(again.summary.edits.states).toEqual(curation.summary.edits.states);
  }
}

test.each([
  ['numbers', numbers, ['-0.001', '1.234', '1e21']],
  ['sets', sets, ['[]', '["=a, b","1.5"]', '["NA","joy"]']],
])('exported %s come back as they were', async (_, opening, labels) => {
  const relabel = labels.map((label, at) => ({ rows: [at + 1], label, origin: 'curator' }));
  await expectRoundTrip(opening, { relabel, keep: [0], drop: [5] }, ['csv', 'jsonl', 'parquet']);
});

test('edits of boxes come back too, but boxes are no answers', async () => {
  const pictures = await shapes({ count: 6 });
  const opening = () => openShapes('yolo', pictures);
  const boxes = [
    { row: 1, box: 0, change: 'drop' },
    { row: 2, box: 0, change: 'relabel', label: 'new', origin: 'curator' },
  ];
  await expectRoundTrip(opening, { boxes }, ['csv']);
  await expect(answered(opening, 'a.csv', sheet('cat'))).rejects.toThrow(
    /COCO, YOLO or Pascal VOC/,
  );
});
