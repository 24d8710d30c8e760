import sharp from 'sharp';
import { expect, test } from 'vitest';
import { Random } from '../compute/random.ts';
import { blobs, npyOf, open, openRows, writeFiles } from '../curation.fixture.ts';
import { groupLinks } from './copy-groups.ts';
import { typosBetween } from './texts/typos.ts';

const copiesOf = (curation) => curation.copies();
const groupsOf = async (curation) =>
  (await copiesOf(curation)).duplicates.map(({ rows }) => rows).sort((a, b) => a[0] - b[0]);
const range = (start, count) => Array.from({ length: count }, (_, at) => start + at);

test.each([1, 1000])('finds noisy copies, single or in crowds, in units of %d', async (unit) => {
  const { rows, labels } = blobs({ width: 24 });
  const random = new Random(2);
  const planted = [...Array(30).fill(1), 4, 13, 14, 40].map((count, original) => {
    const noise = count > 1 ? 0.1 : 0.01 + 0.003 * original;
    const copies = range(0, count).map(() => {
      labels.push(labels[original]);
      return rows.push(rows[original].map((value) => value + noise * random.normal())) - 1;
    });
    return [original, ...copies];
  });
  const scaled = rows.map((row) => row.map((value) => value * unit));
  expect(await groupsOf(await openRows(scaled, labels))).toEqual(planted);
});

test('follows edits: conflicts, dropped rows and settled groups', async () => {
  const { rows, labels } = blobs({ count: 100, width: 16 });
  const curation = await openRows([...rows, rows[0], rows[0], rows[1]], [...labels, 0, 0, 2]);
  expect((await copiesOf(curation)).duplicates).toEqual([
    { rows: [1, 102], scores: [1, 1], exact: true, conflict: true },
    { rows: [0, 100, 101], scores: [1, 1, 1], exact: true, conflict: false },
  ]);
  curation.edit({ edit: { drop: [0], relabel: [{ rows: [102], label: '1', origin: 'curator' }] } });
  expect((await copiesOf(curation)).duplicates).toMatchObject([
    { rows: [100, 101] },
    { rows: [102, 1], conflict: false },
  ]);
  curation.edit({ edit: { keep: [1], drop: [101] } });
  expect(await groupsOf(curation)).toEqual([]);
  curation.edit('undo');
  expect(await groupsOf(curation)).toHaveLength(2);
});

test('reports leaks until either row is dropped', async () => {
  const { rows } = blobs({ count: 220, width: 16 });
  const held = [rows[3], rows[7].map((value) => value + 0.02), ...rows.splice(200)];
  const testFiles = writeFiles({ 'x_test.npy': npyOf([...held, held[5]]) });
  const curation = await open({ 'x.npy': npyOf(rows) }, { testFiles });
  expect(await copiesOf(curation)).toMatchObject({
    duplicates: [],
    leaks: [
      { row: 3, other: 200, split: 'test', exact: true, score: 1 },
      { row: 7, other: 201, split: 'test', exact: false },
    ],
  });
  curation.edit({ edit: { drop: [3, 201] } });
  expect((await copiesOf(curation)).leaks).toEqual([]);
});

test('takes close rows as normal in a plane, and in a table of counts', async () => {
  const random = new Random(3);
  const plane = range(0, 600).map(() => [random.normal(), random.normal()]);
  const counts = range(0, 600).map((row) => [
    ...range(0, 4).map(() => random.below(2)),
    random.below(6),
    row,
  ]);
  for (const rows of [plane, counts]) {
    const found = await copiesOf(await open({ 'x.npy': npyOf([...rows, rows[9]]) }));
    expect(found.duplicates).toMatchObject([{ rows: [9, 600], exact: true }]);
    expect(found.warnings).toEqual([expect.stringContaining('close rows are normal')]);
  }
});

test('copes with two rows, and with thousands of identical ones', async () => {
  const groupsAmong = async (...rows) => groupsOf(await open({ 'x.npy': npyOf(rows) }));
  expect(await groupsAmong([1, 2, 3], [3, 2, 1])).toEqual([]);
  expect(await groupsAmong(...Array(3000).fill([1, 2, 3]))).toEqual([range(0, 3000)]);
});

test('judges texts by their letters', async () => {
  const texts = [
    'Where is the card that I ordered?',
    'WHERE IS THE CARD THAT I ORDERED',
    'Where is the crad that I ordered?',
    'Where is the cash that I sent home?',
    'Please send 100 pounds to my landlord',
    'Please send 700 pounds to my landlord',
    'The café charged me twice for one coffee',
    'the cafe charged me twice for one coffee!',
  ];
  const curation = await open({ 'a.csv': `text\n${texts.join('\n')}\n` });
  expect(await groupsOf(curation)).toEqual([range(0, 3), [6, 7]]);
});

test('does not call rows exact copies when only their vectors are', async () => {
  const lines = ['one', 'two', 'three', 'three'].map((word, row) =>
    JSON.stringify({ text: `this is text ${word}`, embedding: [row >> 1, 1, 2] }),
  );
  const roles = [{ column: 'text', role: 'text' as const }];
  const { duplicates } = await copiesOf(await open({ 'a.jsonl': lines.join('\n') }, { roles }));
  expect(duplicates.map(({ rows, exact }) => [rows, exact])).toEqual([
    [[2, 3], true],
    [[0, 1], false],
  ]);
});

test('finds pictures that were compressed or brightened', async () => {
  const random = new Random(4);
  const raw = { width: 4, height: 4, channels: 3 } as const;
  const files = {};
  for (const at of range(0, 8)) {
    const pixels = new Uint8Array(48).map(() => 20 + random.below(180));
    files[`p/a${at}.png`] = await sharp(pixels, { raw }).resize(96, 96).png().toBuffer();
  }
  files['p/b0.jpg'] = await sharp(files['p/a0.png']).jpeg({ quality: 60 }).toBuffer();
  files['p/b1.png'] = await sharp(files['p/a1.png']).linear(1.1, 5).png().toBuffer();
  files['p/b2.png'] = files['p/a2.png'];
  const { duplicates } = await copiesOf(await open(files));
  expect(duplicates.sort((a, b) => a.rows[0] - b.rows[0])).toMatchObject([
    { rows: [0, 8], exact: false },
    { rows: [1, 9], exact: false },
    { rows: [2, 10], exact: true },
  ]);
});

test('cuts a chain of similar points into short groups', () => {
  const { leaders } = groupLinks(
    range(0, 99).map((point) => [point, point + 1, 0.9]),
    100,
  );
  leaders.forEach((leader, point) => {
    expect(Math.abs(leader - point)).toBeLessThanOrEqual(2);
    expect(leaders.filter((other) => other === leader).length).toBeGreaterThan(1);
  });
});

test('counts typos as the full edit table does', () => {
  const random = new Random(5);
  const word = () => range(0, random.below(9)).reduce((text) => text + 'abc'[random.below(3)], '');
  for (let trial = 0; trial < 2000; trial++) {
    const [a, b] = [word(), word()];
    const table = range(0, a.length + 1).map((i) => range(i, b.length + 1));
    for (const i of range(1, a.length)) {
      for (const j of range(1, b.length)) {
        const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
        table[i][j] = Math.min(
          table[i - 1][j] + 1,
          table[i][j - 1] + 1,
          table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
          isSwap ? table[i - 2][j - 2] + 1 : Infinity,
        );
      }
    }
    const typos = table[a.length][b.length];
    expect(typosBetween(a, b, 4), `${a} ${b}`).toBe(typos <= 4 ? typos : Infinity);
  }
});

test('keeps the copy whose label its neighbours bear out, and asks where they do not', async () => {
  const { rows, labels } = blobs({ count: 200, width: 32 });
  const curation = await openRows(
    [rows[0], rows[1], ...rows, rows[1]],
    [3, 2, ...labels.with(1, 3), 2],
  );
  const conflicts = async () =>
    (await copiesOf(curation)).duplicates.map(({ rows, undecided }) => [rows, undecided]);
  expect(await conflicts()).toEqual([
    [[1, 3, 202], true],
    [[2, 0], undefined],
  ]);
  curation.edit({ edit: { keep: [0, 3] } });
  expect(await conflicts()).toEqual([
    [[3, 1, 202], undefined],
    [[0, 2], undefined],
  ]);
});

test('still lists copies whose labels have all been corrected', async () => {
  const { rows, labels } = blobs({ count: 100, width: 16 });
  const curation = await openRows([...rows, rows[0]], [...labels, 0]);
  curation.edit({ edit: { relabel: [{ rows: [0, 100], label: '1', origin: 'suggestion' }] } });
  expect(await groupsOf(curation)).toEqual([[0, 100]]);
});

test('tells apart times that are only seconds apart', async () => {
  const lines = range(0, 200).map((at) => `${1_700_000_000.5 + 7 * at + (at % 5)},${'xy'[at % 2]}`);
  const text = `seen,sensor\n${[...lines, lines[8]].join('\n')}\n`;
  expect(await groupsOf(await open({ 'a.csv': text }))).toEqual([[8, 200]]);
});

test('finds a long text with a sentence added, and at threshold 1 only exact copies', async () => {
  const random = new Random(6);
  const words = (count) =>
    range(0, count)
      .map(() => `w${random.below(900).toString(36)}x`)
      .join(' ');
  const texts = range(0, 30).map(() => words(120));
  texts.push(`${texts[0]} ${words(15)}`, texts[1].toUpperCase(), texts[2]);
  const curation = await open({ 'a.csv': `text\n${texts.join('\n')}\n` });
  expect(await groupsOf(curation)).toEqual([
    [0, 30],
    [1, 31],
    [2, 32],
  ]);
  expect((await curation.copies({ threshold: 1 })).duplicates).toMatchObject([{ rows: [2, 32] }]);
});
