import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { Job } from '../../compute/job.ts';
import { open, png } from '../../curation.fixture.ts';
import { emptyFolder } from '../subset/exportable.fixture.ts';
import { labelStudioConfig } from './label-studio.ts';
import { writeLabels } from './labels.ts';
import { writeQueue } from './queue.ts';

async function written(write) {
  const path = join(emptyFolder(), 'out');
  await write(path, new Job());
  return readFileSync(path, 'utf8').replace(/k[\da-f]{24}/g, 'KEY');
}
const queued = ({ workspace }, rows, format) =>
  written((path, job) => writeQueue(workspace, rows, format, path, job));

const texts = await open({
  't.csv': 'key,text,label\na,my card is lost,<b>&$x\nb,=send my money,\nc,"my card, my money",\n',
});

test('a queue keeps its order in every format', async () => {
  expect(await queued(texts, [2, 1], 'txt')).toBe('2\n1\n');
  expect(await queued(texts, [2, 1], 'csv')).toBe(
    'index,id,text,row_key,label\n2,c,"my card, my money",KEY,\n1,b,\'=send my money,KEY,\n',
  );
  expect(JSON.parse(await queued(texts, [2, 1], 'label-studio'))).toEqual([
    { data: { index: 2, row_key: 'KEY', row_id: 'c', text: 'my card, my money' } },
    { data: { index: 1, row_key: 'KEY', row_id: 'b', text: '=send my money' } },
  ]);
  expect(JSON.parse(await queued(texts, [], 'label-studio'))).toEqual([]);
});

test("a table's own columns never pass for the answers", async () => {
  const table = await open({ 't.csv': 'x,label\n1.5,a\n2.5,b\n' }, { labelled: false });
  expect(await queued(table, [1], 'csv')).toBe(
    'index,x,source_label,row_key,label\n1,2.5,b,KEY,\n',
  );
});

test('tasks hold their pictures, and the interface names what they hold', async () => {
  const pictures = await open({ 'p/1.png': await png(10), 'p/2.png': await png(200) });
  const [{ data }] = JSON.parse(await queued(pictures, [1], 'label-studio'));
  expect(data).toMatchObject({ index: 1, file: '2.png' });
  const bytes = Buffer.from(data.image.replace('data:image/png;base64,', ''), 'base64');
  expect((await sharp(bytes).raw().toBuffer())[0]).toBe(200);
  expect(labelStudioConfig(pictures.workspace)).toMatch(
    /value="\$image".*<TextArea name="label" toName="image"/s,
  );
});

test('a class is neither markup nor a variable in the interface', () => {
  expect(labelStudioConfig(texts.workspace)).toContain('<Choice value="&#60;b&#62;&#38;＄x"/>');
});

test('pseudo-labels stay in columns of their own', async () => {
  const { classNames } = texts.workspace.edited.dataset.labels;
  const pseudo = {
    classNames,
    labels: Int32Array.of(-1, 0, -1),
    confidences: Float32Array.of(NaN, 0.9, NaN),
  };
  const csv = await written((path, job) =>
    writeLabels(texts.workspace, { format: 'csv', pseudo }, path, job),
  );
  expect(csv.split('\n')).toEqual([
    'index,id,label,original_label,origin,state,row_key,pseudo_label,pseudo_confidence',
    '0,a,<b>&$x,<b>&$x,source,untouched,KEY,,',
    '1,b,,,source,untouched,KEY,<b>&$x,0.9',
    '2,c,,,source,untouched,KEY,,',
    '',
  ]);
});
