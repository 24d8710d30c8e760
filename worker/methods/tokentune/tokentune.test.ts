import { expect, test } from 'vitest';
import { lossesOf, openSignalled } from '../language/signals.fixture.ts';
import { playBandit } from './bandit.ts';
import { masksOf } from './masks.ts';
import { answerUncertainty } from './uncertainty.ts';
import { rowUtility } from './utility.ts';

const BASE = [4, 0.5, 2, 1, 0.2];
const REFERENCE = [2, 0.1, 1.9, 1.5, 0.05];
const gainsOf = (base, reference) => base.map((loss, at) => loss - reference[at]);

test.each([
  [BASE, REFERENCE, 0.6, 0.542553],
  [BASE, REFERENCE, 0.4, 0.785714],
  [BASE, REFERENCE, 1, 0.279221],
  [[0.1, 10, 0.1], [0.01, 5, 0.06], 0.7, 0.50396],
  [[1, 2, 0], [0.5, 1, 0], 0.01, 0.5],
  [[0], [0], 0.6, 0],
])('the utility of %j against %j at %d is %d', (base, reference, share, utility) => {
  expect(rowUtility(base, gainsOf(base, reference), share)).toBeCloseTo(utility, 6);
});

test.each([
  [[9, 9], 0.668771],
  [[9, 0], 0.26627],
  [[0, 0], 0.5],
  [[19, 10], 0.634553],
  [[-0.1, -3], 0.5],
  [[9, 9, 0, 0], 0.937206],
])('the answer uncertainty of %j is %d', (logits, uncertainty) => {
  expect(answerUncertainty(logits)).toBeCloseTo(uncertainty, 5);
});

test('absolute thresholds give the worked labels', () => {
  const [gains, doubts] = [gainsOf(BASE, REFERENCE), Float32Array.of(0.1, 0.7, 0.7, 0.2, 0.6)];
  const { logprob, ref_logprob } = lossesOf(BASE, REFERENCE);
  const evidence = {
    signals: { starts: [0], lengths: [5], target: [1, 1, 1, 1, 1], logprob },
    refLogprob: ref_logprob,
    gain: { at: (token) => gains[token] },
    uncertainty: { at: (token) => doubts[token] },
  };
  const { maskOf } = masksOf(evidence, Int32Array.of(0), { gainAbove: 0.3, uncertaintyAbove: 0.6 });
  expect([...maskOf(0)]).toEqual([1, 1, 2, 0, 0]);
});

const UTILITIES = [0.9, 0.1, 0.1, 0.1, 0.5, 0.5, 0.5, 0.5, 0.2, 0.2, 0.95, 0.2];

test('the bandit follows reward, and never sees the best row', () => {
  const clusters = [0, 4, 8].map((start) => Int32Array.of(0, 1, 2, 3).map((at) => start + at));
  const settings = { exploration: 0.001, pullShare: 0.5 };
  const { picks, arms } = playBandit(clusters, Float32Array.from(UTILITIES), 5, settings);
  expect([...picks]).toEqual([0, 4, 8, 2, 6]);
  expect(arms.map(({ seen }) => seen)).toEqual([4, 4, 2]);
});

test('the top rows start with the best, and the bandit fills any budget', async () => {
  const rows = UTILITIES.map((utility) => ({ signals: lossesOf([1], [1 - utility]) }));
  const { kept } = await openSignalled([{}, ...rows]);
  expect(await kept('tokentune', 1)).toEqual([11]);
  expect(await kept('tokentune', 3)).toEqual([1, 5, 11]);
  expect(await kept('tokentune', 12, { search: 'bandit' })).toEqual(rows.map((_, at) => at + 1));
  expect(await kept('tokentune', 13, { search: 'bandit' })).toHaveLength(13);
});

test('masks train on the top share, distil above the median, and follow pins', async () => {
  const logits = [[0, 0], ...[0, 0, 9, 0, 0].map((second) => [9, second])];
  const signals = {
    ...lossesOf([9, ...BASE], [0, ...REFERENCE]),
    target: [0, 1, 1, 1, 1, 1],
    tokens: [...'abcdef'],
    top_logprobs: logits.map((pair) => pair.map((logit) => logit - 12)),
    lse: logits.map(() => 12),
  };
  const short = { ...signals, target: [0, 0, 1, 0, 0, 0] };
  const { curation, runOf, kept } = await openSignalled([{ signals }, { signals: short }, {}]);
  expect(await kept('tokentune', 1)).toEqual([1]);
  expect(await kept('tokentune', 1, { fewestTokens: 2 })).toEqual([0]);

  const first = await curation.tokens(runOf('tokentune', 2), 0);
  expect([first.tokens, [...first.mask]]).toEqual([[...'abcdef'], [0, 1, 1, 2, 0, 1]]);
  expect([...first.scores[0].values.subarray(0, 2)]).toEqual([NaN, 2]);
  expect(first.scores[1].values[3]).toBeCloseTo(0.668771, 5);
  expect((await curation.tokens(runOf('tokentune', 1), 0)).mask).toBeUndefined();
  expect((await curation.tokens(runOf('tokentune'), 0)).mask).toBeUndefined();
  const pinned = runOf('tokentune', 1, { uncertaintyAbove: 0.5 }, { pins: { in: [0], out: [] } });
  expect((await curation.tokens(pinned, 0)).mask).toEqual(first.mask);
  expect(await curation.tokens(pinned, 2)).toBeNull();
  expect(await curation.tokens(pinned, 99)).toBeNull();
});

test.each([-80, 1070])('logits near %d still distil the token with two answers', async (offset) => {
  const signals = {
    ...lossesOf(BASE, REFERENCE),
    top_logprobs: [9, 9, 0, 9, 9].map((gap) => [-1, -1 - gap]),
    lse: BASE.map((_, at) => offset + 1 + 20 * (at - 2)),
  };
  const { curation, runOf } = await openSignalled([{ signals }, { signals }]);
  const run = runOf('tokentune', 1);
  const { warnings } = await curation.select(run);
  expect(warnings.join()).toContain(`usually near ${offset.toLocaleString('en')}`);
  const { mask, scores } = await curation.tokens(run, 0);
  expect([...mask]).toEqual([1, 1, 2, 0, 1]);
  expect([...scores[1].values.subarray(2, 4)]).toEqual(
    [Math.LN2, 0.001234].map((entropy) => expect.closeTo(entropy, 5)),
  );
});

test('without a reference it refuses, and without logits it distils nothing', async () => {
  const bare = await openSignalled(Array(2).fill({ signals: { logprob: [-1] } }));
  await expect(bare.kept('tokentune', 1)).rejects.toThrow(/^signals.jsonl: .* "ref_logprob"/);
  const { curation, runOf } = await openSignalled(
    Array(2).fill({ signals: lossesOf(BASE, REFERENCE) }),
  );
  const run = runOf('tokentune', 1);
  expect((await curation.select(run)).warnings.join()).toContain('no token is marked');
  expect([...(await curation.tokens(run, 0)).mask]).toEqual([1, 1, 0, 0, 1]);
});
