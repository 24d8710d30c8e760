import sharp from 'sharp';
import { expect, test } from 'vitest';
import { similarityOfTexts, wordingOf } from '../../audit/texts/compare.ts';
import { jsonLines, prose } from '../../audit/texts/prose.fixture.ts';
import { Job } from '../../compute/job.ts';
import { Random } from '../../compute/random.ts';
import { blobs, npyOf, open, openRows } from '../../curation.fixture.ts';

const step = (parameters = {}) => ({ kind: 'duplicates', parameters });
const where = (condition) => ({ kind: 'filter', parameters: { where: condition } });

/** The last step's result, with the reason for each row that it drops. */
async function outcome(curation, steps, rules = {}) {
  const result = (await curation.funnel({ steps, ...rules })).steps.at(-1);
  const rows = [...result.dropped];
  const reasons = await curation.reasons({ run: { method: 'none', steps, ...rules }, rows });
  const said = Object.fromEntries(rows.map((row, at) => [row, reasons[at].text]));
  return { ...result, rows, said, others: reasons.map(({ other }) => other) };
}

const CARD = 'Where is the card that I ordered last week';
function openCards() {
  const records = [
    { text: CARD, label: 'b', stars: 1, day: '2024-03-01' },
    { text: `${CARD}???`, label: 'a', stars: null, day: '2024-01-09' },
    { text: CARD, label: 'a', stars: 5, day: '2024-02-01' },
    { text: CARD.replace('week', 'wek'), label: 'a', stars: 3, day: '2024-12-01' },
    { text: 'Please close my account today', label: 'b', stars: 9, day: '2024-05-01' },
  ];
  const roles = [
    { column: 'text', role: 'text' },
    { column: 'label', role: 'label' },
    ...['stars', 'day'].map((column) => ({ column, role: 'ignore' })),
  ];
  return open({ 'a.jsonl': jsonLines(records) }, { roles, embedText: false });
}

test('keeps the commonest label, and says what each row is a copy of', async () => {
  const curation = await openCards();
  const { said, explanation, diagnostics } = await outcome(curation, [step()]);
  expect(Object.values(said)).toEqual(Array(3).fill('near copy of row 1'));
  expect(explanation).toBe(
    '3 rows are copies of 1 row that stays: 0 exact and 3 near. The labels conflict in 1 group.',
  );
  expect(diagnostics[0].series[0].heights.reduce((sum, height) => sum + height)).toBe(4);
  expect((await outcome(curation, [step({ threshold: 1 })])).said).toEqual({
    2: 'exact copy of row 0',
  });
});

test.each([
  ['first', '', 0],
  ['last', '', 3],
  ['longest', '', 1],
  ['shortest', '', 3],
  ['highest', 'stars', 2],
  ['lowest', 'stars', 0],
  ['highest', 'day', 3],
  ['lowest', 'DAY', 1],
])('keeps the %s %s', async (keep, column, stays) => {
  const { others } = await outcome(await openCards(), [step({ keep, column })]);
  expect(others).toEqual([stays, stays, stays]);
});

test('refuses a rule that the data cannot serve', async () => {
  const [cards, vectors] = [await openCards(), await open({ 'x.npy': npyOf(blobs().rows) })];
  await expect(outcome(cards, [step({ keep: 'highest' })])).rejects.toThrow('name the column');
  await expect(outcome(cards, [step({ keep: 'lowest', column: 'x' })])).rejects.toThrow(
    /no column "x".*stars/,
  );
  await expect(outcome(vectors, [step({ keep: 'longest' })])).rejects.toThrow('have no text');
});

test("puts the curator's word before the rule", async () => {
  const curation = await openCards();
  const first = [step({ keep: 'first' })];
  const stays = async (pins) => [...new Set((await outcome(curation, first, { pins })).others)];
  expect(await stays({ in: [3], out: [] })).toEqual([3]);
  expect(await stays({ in: [], out: [0, 1] })).toEqual([2]);
  expect(await stays({ in: [], out: [0, 1, 2, 3] })).toEqual([0]);
  curation.edit({ edit: { keep: [1, 2] } });
  expect(await outcome(curation, first)).toMatchObject({
    said: { 0: 'exact copy of row 2', 3: 'near copy of row 1' },
    spared: 1,
  });
});

test('forms groups among the rows that reach it, without searching again', async () => {
  const curation = await openCards();
  await outcome(curation, [step()]);
  const stages = [];
  const steps = [where("label = 'b' or stars = 3"), step({ keep: 'last' })];
  await curation.funnel({ steps }, new Job((stage) => stages.push(stage)));
  expect(stages).not.toContain('Looking for copies');
  expect((await outcome(curation, steps)).said).toEqual({ 0: 'near copy of row 3' });
  expect((await outcome(curation, [where('stars > 3'), step()])).rows).toEqual([]);
});

test.each([1, 2])('every reason names a row that stays and is a copy, seed %d', async (seed) => {
  const { random, words, mistyped } = prose(seed);
  const texts = Array.from({ length: 60 }, () => words(4 + random.below(30)));
  // Copies of copies make chains, whose ends are no copies of each other.
  while (texts.length < 300) {
    const text = texts[random.below(texts.length)];
    texts.push(random.below(4) ? mistyped(text) : text);
  }
  const curation = await open({ 'a.jsonl': jsonLines(texts) }, { embedText: false });
  const wordings = texts.map((text) => wordingOf(text, new Int32Array()));
  for (const keep of ['best', 'last', 'longest']) {
    for (const threshold of [0.8, 0.9]) {
      const { rows, others, said } = await outcome(curation, [step({ keep, threshold })]);
      expect(rows.length).toBeGreaterThan(100);
      rows.forEach((row, at) => {
        const other = others[at];
        expect(rows).not.toContain(other);
        expect(similarityOfTexts(wordings[row], wordings[other])).toBeGreaterThanOrEqual(threshold);
        expect(said[row]).toBe(
          `${texts[row] === texts[other] ? 'exact' : 'near'} copy of row ${other}`,
        );
      });
    }
  }
});

test('leaves one row of a crowd, whichever rows reach it and whichever is to stay', async () => {
  const { words, mistyped } = prose();
  const text = words(60);
  const records = Array.from({ length: 400 }, (_, id) => ({ id, text: mistyped(text) }));
  const curation = await open({ 'a.jsonl': jsonLines(records) }, { embedText: false });
  for (const keep of ['best', 'last'])
    expect((await outcome(curation, [where('id % 7 = 6'), step({ keep })])).left).toBe(1);
});

test('drops what the audit lists, among vectors and their crowds', async () => {
  const [{ rows, labels }, random] = [blobs({ width: 24 }), new Random(2)];
  [1, 1, 4, 40].forEach((count, original) => {
    for (let copy = 0; copy < count; copy++) {
      rows.push(rows[original].map((value) => value + 0.05 * random.normal()));
      labels.push(labels[original]);
    }
  });
  const curation = await openRows(rows, labels);
  const groups = (await curation.copies()).duplicates.map((group) => group.rows);
  const { rows: dropped } = await outcome(curation, [step({ keep: 'last' })]);
  expect(groups).toHaveLength(4);
  expect(dropped).toEqual(groups.flatMap((group) => group.slice(0, -1)).sort((a, b) => a - b));
});

test('keeps the largest picture', async () => {
  const [random, files] = [new Random(4), {}];
  const raw = { width: 4, height: 4, channels: 3 } as const;
  for (let at = 0; at < 6; at++) {
    const pixels = new Uint8Array(48).map(() => 20 + random.below(180));
    files[`p/a${at}.png`] = await sharp(pixels, { raw }).resize(96, 96).png().toBuffer();
  }
  files['p/b.png'] = await sharp(files['p/a0.png']).resize(150).png().toBuffer();
  files['p/c.png'] = files['p/a1.png'];
  expect((await outcome(await open(files), [step()])).said).toEqual({
    0: 'near copy of row 6',
    7: 'exact copy of row 1',
  });
});

test('warns that equal rows of a narrow table may be equal by chance', async () => {
  const rows = Array.from({ length: 200 }, (_, row) => [row % 10, row % 15]);
  const { left, warnings } = await outcome(await open({ 'x.npy': npyOf(rows) }), [step()]);
  expect([left, warnings]).toEqual([30, [expect.stringContaining('equal by chance')]]);
});
