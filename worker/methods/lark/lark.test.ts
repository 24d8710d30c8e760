import { expect, test } from 'vitest';
import { open, writeFiles } from '../../curation.fixture.ts';
import { jsonLines } from '../../models/language/two-topics.fixture.ts';
import { openSignalled } from '../language/signals.fixture.ts';
import { marginWeights } from './scores.ts';

const near = (values) => values.map((value) => expect.closeTo(value, 5));

/** Each token's distribution, with the actual token first. */
const answer = (question, ...tokens) => ({
  question,
  signals: {
    logprob: tokens.map(([actual]) => Math.log(actual)),
    sum_p2: tokens.map((each) => each.reduce((sum, p) => sum + p * p, 0)),
  },
});
const worked = [
  [
    [0.8, 0.1, 0.1],
    [0.8, 0.1, 0.1],
  ],
  [[0.3, 0.65, 0.05]],
  [
    [0.1, 0.45, 0.45],
    [0.5, 0.25, 0.25],
    [0.5, 0.25, 0.25],
  ],
  [[0.01, 0.495, 0.495]],
];
const SCORES = [0.003407, 0.181222, 0.108107, 0.13417];
const one = await openSignalled(worked.map((tokens) => answer('a', ...tokens)));

test('the worked question: scores that add up to R, and weights by margin', async () => {
  const run = one.runOf('lark', null, { answers: 2 });
  const scores = [...(await one.curation.fit(run)).scores[0].values];
  expect(scores).toEqual(near(SCORES));
  expect(scores.reduce((a, b) => a + b)).toBeCloseTo(0.426905, 5);
  const { kept, weights } = await one.curation.select(run);
  expect([[...kept], [...weights]]).toEqual([[1, 3], near([0.737214, 0.262786])]);
  expect(await one.kept('lark', 2, { rank: 'learnability' })).toEqual([1, 2]);
  expect(await one.kept('lark', 1, { rank: 'brier' })).toEqual([3]);
  expect(await one.kept('lark', 1, { rank: 'lowest-loss' })).toEqual([0]);
  const { scores: byToken } = await one.curation.tokens(run, 0);
  expect(byToken.map(({ values }) => values[0])).toEqual(near([0.06, 0.223144]));
});

test('neither repeated tokens nor another question change a score', async () => {
  const { curation, runOf } = await openSignalled([
    ...worked.map((tokens, row) => answer('a', ...tokens, ...(row === 2 ? tokens : []))),
    answer('b', [0.2, 0.8]),
  ]);
  const { scores } = await curation.fit(runOf('lark'));
  expect([...scores[0].values.subarray(0, 4)]).toEqual(near(SCORES));
});

test("the paper's own weights", () => {
  expect(marginWeights([0.01782, 0.01687, 0.01426], 0.01285)).toEqual(
    near([0.477885, 0.386538, 0.135577]),
  );
});

test('a Brier score from the top tokens is the lower bound, and says so', async () => {
  const signals = { logprob: [Math.log(0.1)], top_logprobs: [[0.5, 0.3].map(Math.log)] };
  const { curation, runOf } = await openSignalled([{ signals }, { signals }]);
  const { scores, warnings } = await curation.fit(runOf('lark'));
  expect(scores.find(({ name }) => name === 'Brier score').values[0]).toBeCloseTo(1.15, 5);
  expect(warnings.join()).toContain('too low by 0.010');
});

test('identical answers share their weight, and a tie at the cut is flagged', async () => {
  const same = Array(4).fill(answer('a', [0.5, 0.5]));
  const { curation, runOf } = await openSignalled([...same, answer('b', [0.5, 0.5])]);
  const select = (answers) => curation.select(runOf('lark', null, { answers }));
  const two = await select(2);
  expect([...two.kept]).toEqual([0, 1, 4]);
  expect([...two.weights]).toEqual([0.5, 0.5, 1]);
  expect([...(await select(4)).weights]).toEqual([0.25, 0.25, 0.25, 0.25, 1]);

  const tied = await openSignalled([answer('a', [0.3, 0.7]), ...same]);
  const { weights, warnings } = await tied.curation.select(tied.runOf('lark', 2));
  expect([...weights]).toEqual(near([1, 0]));
  expect(warnings.join()).toContain('1 kept answer next to no weight');
});

const sizes = [5, 1, 4, 4];
const questions = sizes.flatMap((size, question) => Array(size).fill(question));
const many = await openSignalled([
  ...questions.map((question, row) => ({
    question: `topic ${question}`,
    signals: { loss: 1 + (row % 3), brier: 0.1 * ((row * 5) % 14) },
  })),
  { question: 'topic 1' },
]);
const perQuestion = (kept, valueAt) =>
  sizes.map((_, question) =>
    kept.reduce((sum, row, at) => sum + ((questions[row] ?? 1) === question ? valueAt(at) : 0), 0),
  );

test('a budget is spread evenly, and a row without signals comes last', async () => {
  const counts = async (count) => perQuestion(await many.kept('lark', count), () => 1);
  expect(await counts(null)).toEqual([3, 1, 3, 3]);
  expect((await counts(3)).sort()).toEqual([0, 1, 1, 1]);
  expect((await counts(8)).sort()).toEqual([1, 2, 2, 3]);
  expect(await counts(14)).toEqual(sizes);
  expect(await counts(15)).toEqual([5, 2, 4, 4]);
});

test.each([null, 9, 12])('weights add up to 1 in each question around pins (%s)', async (count) => {
  const pins = { in: [0, 14], out: [2, 8] };
  const { kept, weights } = await many.curation.select(many.runOf('lark', count, {}, { pins }));
  expect(perQuestion([...kept], (at) => weights[at])).toEqual(near([1, 1, 1, 1]));
});

test('it says when there is nothing to choose between, or a field is missing', async () => {
  const single = await openSignalled(['a', 'b'].map((question) => answer(question, [0.5, 0.5])));
  const { warnings } = await single.curation.select(single.runOf('lark'));
  expect(warnings.join()).toMatch(/No question has more than one.*--unnest.*--group/);
  const bare = await openSignalled(Array(2).fill({ signals: { logprob: [-1] } }));
  await expect(bare.kept('lark')).rejects.toThrow(/^signals.jsonl: LARK needs "sum_p2"/);
});

test('it warns of candidates that a flag marks as wrong, until they are left out', async () => {
  const question = (at) => `What is ${at} and one more, in all?`;
  const candidate = (at, is_correct) => ({ is_correct, solution: `It comes to ${at} in all.` });
  const places = [0, 1, 2, 3];
  const nested = places.map((at) => ({
    question: question(at),
    small: candidate(at, at === 0),
    large: candidate(at + 1, true),
  }));
  const flat = nested.flatMap(({ question, small, large }) =>
    [small, large].map((each) => ({ question, ...each })),
  );
  async function warned(records, options, steps = []) {
    const curation = await open({ 'a.jsonl': jsonLines(records) }, { labelled: false, ...options });
    const rows = Array.from({ length: options.unnest === 'verified' ? 5 : 8 }, (_, index) => index);
    const scores = jsonLines(rows.map((index) => ({ index, loss: 1 + index, brier: 0.5 })));
    const [signals] = writeFiles({ 'scores.jsonl': scores });
    const { warnings } = await curation.select({ method: 'lark', parameters: { signals }, steps });
    return warnings.filter((warning) => warning.includes('as wrong'));
  }
  const said = [expect.stringContaining('"is_correct" marks 3 of 8 candidates as wrong')];
  expect(await warned(nested, { unnest: 'all' })).toEqual(said);
  expect(await warned(flat, {})).toEqual(said);
  expect(await warned(nested, { unnest: 'verified' })).toEqual([]);
  const filter = { kind: 'filter', parameters: { where: 'is_correct = true' } };
  expect(await warned(flat, {}, [filter])).toEqual([]);
});
