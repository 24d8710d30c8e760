import { expect, test } from 'vitest';
import { jsonLines, prose } from '../../audit/texts/prose.fixture.ts';
import { blobs, npyOf, open, writeFiles } from '../../curation.fixture.ts';

async function reasonsFor(curation, threshold = 0.8) {
  const steps = [{ kind: 'leaks', parameters: { threshold } }];
  const rows = [...(await curation.funnel({ steps })).steps[0].dropped];
  const reasons = await curation.reasons({ run: { method: 'none', steps }, rows });
  return Object.fromEntries(rows.map((row, at) => [row, reasons[at].text]));
}

test('names the held-out copy or text, as the audit does, until that row is dropped', async () => {
  const { words } = prose();
  const held = Array.from({ length: 10 }, () => words(20));
  const texts = [held[0], `${held[1]}s`, `${words(30)} ${held[2]} ${words(30)}`];
  while (texts.length < 20) texts.push(words(20));
  texts.push(texts[10]);
  const testFiles = writeFiles({ 'test.jsonl': jsonLines(held) });
  const curation = await open({ 'a.jsonl': jsonLines(texts) }, { testFiles });
  expect(await reasonsFor(curation)).toEqual({
    0: 'exact copy of test row 21',
    1: 'near copy of test row 22',
    2: 'contains the text of test row 23',
  });
  expect((await curation.copies()).leaks.map(({ row }) => row).sort()).toEqual([0, 1, 2]);
  expect(Object.keys(await reasonsFor(curation, 1))).toEqual(['0']);
  curation.edit({ edit: { drop: [21, 23] } });
  expect(Object.keys(await reasonsFor(curation))).toEqual(['1']);
});

test('drops a whole crowd for one held-out copy', async () => {
  const { words, mistyped } = prose();
  const text = words(11).replaceAll(' ', '').padEnd(80, 'z');
  const texts = [...Array.from({ length: 200 }, () => mistyped(text)), words(30)];
  const testFiles = writeFiles({ 'test.jsonl': jsonLines([mistyped(text), words(30)]) });
  const roles = [{ column: 'text', role: 'text' }];
  const curation = await open(
    { 'a.jsonl': jsonLines(texts) },
    { testFiles, roles, embedText: false },
  );
  expect(Object.keys(await reasonsFor(curation))).toHaveLength(200);
});

test('finds vectors, and says so when there is no split to compare with', async () => {
  const { rows } = blobs({ count: 220, width: 16 });
  const held = [rows[3], rows[7].map((value) => value + 0.02), ...rows.splice(200)];
  const validationFiles = writeFiles({ 'x_val.npy': npyOf(held) });
  expect(await reasonsFor(await open({ 'x.npy': npyOf(rows) }, { validationFiles }))).toEqual({
    3: 'exact copy of validation row 200',
    7: 'near copy of validation row 201',
  });
  const { steps } = await (
    await open({ 'x.npy': npyOf(rows) })
  ).funnel({ steps: [{ kind: 'leaks' }] });
  expect(steps[0].unchecked).toBe('There is no validation or test split.');
});
