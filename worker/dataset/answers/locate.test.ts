import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rowsOf } from '../../../protocol/dataset/edits.ts';
import { open, writeFiles } from '../../curation.fixture.ts';
import { emptyFolder } from '../../export/subset/exportable.fixture.ts';

const word = (row) => `w${(row * 7919).toString(36)}`;
const lineOf = (row) =>
  `what about my ${word(row)} card number ${row} then,${row % 2 ? 'lost' : 'late'}`;
const tableOf = (rows, line = lineOf, head = 'text,label') =>
  open({ 'a.csv': [head, ...rows.map(line)].join('\n') });
const range = (count) => [...Array(count).keys()];
/** Row 4 is gone, ten are new, and all have moved. */
const later = range(50)
  .filter((row) => row !== 4)
  .reverse();
const fileOf = (text, name = 'answers.csv') => writeFiles({ [name]: text })[0];

async function written(write) {
  const path = join(emptyFolder(), 'out');
  await write(path);
  return readFileSync(path, 'utf8');
}

async function exportedEdits() {
  const first = await tableOf(range(40));
  first.edit({ edit: { relabel: [{ rows: [3, 4], label: 'new', origin: 'curator' }], drop: [9] } });
  return written((path) => first.exportLabels({ format: 'csv', path }));
}

const withoutColumn = (table, name) => {
  const lines = table
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return lines.map((cells) => cells.toSpliced(lines[0].indexOf(name), 1).join()).join('\n');
};

test('exported edits find their rows in a table that has grown and been sorted again', async () => {
  const { edit, warnings } = await (
    await tableOf(later)
  ).readAnswers({ path: fileOf(await exportedEdits()) });
  expect(edit).toMatchObject({ relabel: [{ rows: [later.indexOf(3)] }], drop: [later.indexOf(9)] });
  expect(warnings.join()).toContain('passed over 1 answer for rows that the dataset no longer has');
});

test('edits without keys are refused there, and those for other data anywhere', async () => {
  const edits = await exportedEdits();
  const keyless = { path: fileOf(withoutColumn(edits, 'row_key')) };
  await expect((await tableOf(later)).readAnswers(keyless)).rejects.toThrow(
    'its indices are of other rows',
  );
  const other = await tableOf(range(40).map((row) => row + 100));
  await expect(other.readAnswers({ path: fileOf(edits) })).rejects.toThrow(
    'none of its rows is in a.csv',
  );
});

test('untouched and dropped lines do not take back labels that the source has since corrected', async () => {
  const corrected = await tableOf(range(40), (row) => lineOf(row).replace('lost', 'found'));
  const { edit } = await corrected.readAnswers({ path: fileOf(await exportedEdits()) });
  expect(edit).toEqual({
    classes: ['new'],
    relabel: [{ rows: [3, 4], label: 'new', origin: 'curator' }],
    drop: [9],
  });
});

test('answers without keys go by their text, which may have been corrected where no row has moved', async () => {
  const first = await tableOf(range(40));
  const sheet = await written((path) =>
    first.exportQueue({ rows: [1, 2, 7], format: 'csv', path }),
  );
  const filled = withoutColumn(sheet, 'row_key').replace(/,$/gm, ',new');
  const rowsIn = async (curation, text) =>
    (await curation.readAnswers({ path: fileOf(text) })).edit.relabel[0].rows;
  expect(await rowsIn(await tableOf(later), filled)).toEqual(
    [1, 2, 7].map((row) => later.indexOf(row)),
  );
  expect(await rowsIn(first, filled.replace('what about', 'and'))).toEqual([1, 2, 7]);
});

test('of two copies, the edit stays with the one in its split', async () => {
  const line = (row) => `${lineOf(row % 30)},${row < 30 ? 'train' : 'test'}`;
  const first = await tableOf(range(40), line, 'text,label,split');
  first.edit({ edit: { drop: [5] } });
  const path = fileOf(await written((out) => first.exportLabels({ format: 'csv', path: out })));
  const reversed = await tableOf(range(40).reverse(), line, 'text,label,split');
  expect((await reversed.readAnswers({ path })).edit).toEqual({ drop: [34] });
});

test('an import says what it would undo, and offers the rest', async () => {
  const curation = await tableOf(range(40));
  curation.edit({
    edit: { drop: [1], relabel: [{ rows: [2, 3], label: 'mine', origin: 'curator' }] },
  });
  const { conflicts } = await curation.readAnswers({
    path: fileOf('index,label\n1,late\n2,late\n3,mine\n5,late\n'),
  });
  expect(conflicts).toMatchObject({ restored: 1, overwritten: 1 });
  expect(rowsOf(conflicts.sparing)).toEqual([3, 5]);
});

const withIds = (idOf) =>
  tableOf(range(40), (row) => `${idOf(row)},${lineOf(row)}`, 'id,text,label');

test.each(['txt', 'csv', 'json'])(
  'a .%s list of our own names its rows, by index or by id',
  async (format) => {
    // These ids are all indices too, of other rows.
    for (const curation of [await withIds((row) => `q-${row}`), await withIds((row) => 39 - row)]) {
      const { id: result, kept } = await curation.select({
        method: 'random',
        budget: { count: 9 },
      });
      for (const content of ['indices', 'ids']) {
        const list = await written((path) =>
          curation.exportResult({ result, content, format, path }),
        );
        expect(await curation.readRows({ path: fileOf(list, `list.${format}`) })).toEqual({
          rows: [...kept],
          warnings: [],
        });
      }
    }
  },
);

test('findings name the extra copies and not the original, and a stray id is refused by its line', async () => {
  const curation = await withIds((row) => `q-${row}`);
  const findings = 'index,issue,score,suggestion\n3,duplicate,1,\n8,duplicate,1,3\n5,outlier,1,\n';
  expect((await curation.readRows({ path: fileOf(findings) })).rows).toEqual([8, 5]);
  await expect(curation.readRows({ path: fileOf('q-1\nq-77\n', 'pins.txt') })).rejects.toThrow(
    'pins.txt, line 2: no row has the id "q-77"',
  );
});
