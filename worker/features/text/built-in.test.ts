import { expect, test } from 'vitest';
import { Cancelled } from '../../../protocol/errors.ts';
import { Job } from '../../compute/job.ts';
import { rowOf, type Matrix } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { compute, work } from '../../curation.fixture.ts';
import { embedTexts } from './built-in.ts';
import { excerpt, MOST_CHARACTERS } from './terms.ts';
import { topicalTexts } from './texts.fixture.ts';

const embed = (texts: (string | null)[], training = texts.length) =>
  embedTexts(work(), texts, positions(training));

function cosine(matrix: Matrix, a: number, b: number): number {
  return rowOf(matrix, a).reduce((sum, value, at) => sum + value * rowOf(matrix, b)[at], 0);
}

test('puts unseen texts beside training texts of their topic', async () => {
  const { matrix, faults } = await embed(topicalTexts(1160), 1100);
  expect([matrix.rows, matrix.columns, faults.size]).toEqual([1160, 256, 0]);
  let right = 0;
  for (let row = 1100; row < 1160; row++) {
    expect(cosine(matrix, row, row)).toBeCloseTo(1, 5);
    const likeness = Array.from(positions(1100), (other) => cosine(matrix, row, other));
    if (likeness.indexOf(Math.max(...likeness)) % 6 === row % 6) right++;
  }
  expect(right).toBeGreaterThanOrEqual(57);
}, 60_000);

test('unseen texts look no more like a few training texts than those do like each other', async () => {
  const { matrix } = await embed(topicalTexts(150), 50);
  const meanLikeness = (rows: number[]): number =>
    rows.reduce((sum, row) => sum + cosine(matrix, row, (row + 6) % 48), 0) / rows.length;
  const rows = [...positions(150)];
  const [seen, unseen] = [meanLikeness(rows.slice(0, 50)), meanLikeness(rows.slice(50))];
  expect(unseen / seen).toBeLessThan(1.6);
  expect(unseen / seen).toBeGreaterThan(0.7);
  expect(cosine(matrix, 149, 149)).toBeCloseTo(1, 5);
});

test('is repeatable, and learns nothing from rows outside the training rows', async () => {
  const texts = topicalTexts(40);
  const first = await embed([...texts, 'one ending'], 40);
  const second = await embed([...texts, texts[0].repeat(9)], 40);
  expect(second.matrix.data.slice(0, 40 * 41)).toEqual(first.matrix.data.slice(0, 40 * 41));
});

test.each([
  ['typos', 'transfer declined', 'trasnfer declinned', 'lovely weather'],
  ['Chinese', '我的银行卡丢了', '银行卡丢了怎么办', '今天天气很好'],
  ['Japanese', 'カードをなくしました', 'カードをなくした場合', '今日は良い天気だ'],
  ['Thai', 'บัตรเครดิตหาย', 'ทำบัตรเครดิตหายเมื่อวาน', 'อากาศดีมาก'],
  ['Russian', 'Потерял карту', 'потеряла карты', 'хорошая погода'],
  ['emoji', '🎉🎂🎈', '🎂🎈🎁', '🚗🚕🚌'],
])('sees likeness through %s', async (_, ...texts) => {
  const { matrix } = await embed(texts);
  expect(cosine(matrix, 0, 1)).toBeGreaterThan(cosine(matrix, 0, 2) + 0.1);
});

test('ignores case, spacing and Unicode form', async () => {
  const { matrix } = await embed(['Café  ＯＫ\n', 'cafe\u0301 ok', 'tea']);
  expect(rowOf(matrix, 0)).toEqual(rowOf(matrix, 1));
});

test('tells apart texts of words that it never saw', async () => {
  const { matrix } = await embed([...topicalTexts(100), 'Ωμέγα 12345', 'שלום עולם'], 100);
  expect(cosine(matrix, 100, 100)).toBeCloseTo(1, 5);
  expect(Math.abs(cosine(matrix, 100, 101))).toBeLessThan(0.6);
});

test('marks missing and blank texts, and no others', async () => {
  const { matrix, faults } = await embed(['a cat', null, '', ' \t\u200b', '?']);
  expect([...faults]).toEqual([
    [1, 'the text is missing'],
    [2, 'the text is blank'],
    [3, 'the text is blank'],
  ]);
  for (let row = 0; row < 5; row++) {
    expect(rowOf(matrix, row).every(faults.has(row) ? Number.isNaN : Number.isFinite)).toBe(true);
  }
});

test.each([
  ['two rows', ['yes', 'no'], 2],
  ['identical rows', ['same', 'same', 'same'], 3],
  ['no training rows', ['yes', 'no'], 0],
])('gives unit vectors for %s', async (_, texts, training) => {
  const { matrix } = await embed(texts, training);
  texts.forEach((_text, row) => expect(cosine(matrix, row, row)).toBeCloseTo(1, 5));
  expect(cosine(matrix, 0, 1) > 0.999).toBe(texts[0] === texts[1]);
});

test('copes with no usable text', async () => {
  expect((await embed([null, ' '])).faults.size).toBe(2);
  expect((await embed([])).matrix.rows).toBe(0);
});

test('reads the start, middle and end of a long document', () => {
  const filler = 'x '.repeat(50_000);
  const read = excerpt(`${' '.repeat(9000)}start ${filler}middle ${filler}end`) as string;
  expect(read).toMatch(/^start .* middle .* end$/);
  expect(read.length).toBeLessThanOrEqual(MOST_CHARACTERS + 2);
});

test('stops when cancelled', async () => {
  const job: Job = new Job((stage) => stage === 'Finding the topics' && job.cancel());
  await expect(embedTexts({ compute, job }, ['a', 'b'], positions(2))).rejects.toThrow(Cancelled);
});
