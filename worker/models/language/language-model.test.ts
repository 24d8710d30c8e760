import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CpuDevice } from '../../compute/cpu-device.ts';
import { Job } from '../../compute/job.ts';
import { Random } from '../../compute/random.ts';
import { lossGradient, tokenLosses } from './language-model.ts';
import { initialWeights } from './programs.ts';
import { joinTokenRows, tokenRowsOf } from './token-rows.ts';
import { learnMerges, Tokeniser } from './tokeniser.ts';
import { meanLoss, trainLanguageModel } from './training.ts';
import { records } from './two-topics.fixture.ts';

const context = { device: new CpuDevice(), job: new Job() };
const rows = records(20).map(({ prompt, response }) => [
  { text: prompt, target: false },
  { text: response, target: true },
]);
const texts = rows.flat().map(({ text }) => text);
const tokeniser = new Tokeniser(learnMerges(texts, context.job));
const text = tokenRowsOf(tokeniser, rows, context.job);

test('common words become one token, and the tokens of any text span it exactly', () => {
  expect(tokeniser.encode(' банка plums')).toHaveLength(2);
  const unit = fc.oneof(fc.constantFrom(' ', '\n', 'к', '\ud800'), fc.string({ unit: 'binary' }));
  fc.assert(
    fc.property(fc.string({ unit }), (any) => {
      const widths = tokeniser.encode(any).map((token) => tokeniser.widths[token]);
      expect(widths.reduce((sum, width) => sum + width, 0)).toBe(any.length);
    }),
    { seed: 1 },
  );
});

test('rows that are tokenised in parts join to the same', () => {
  const parts = [rows.slice(0, 7), rows.slice(7)].map((part) =>
    tokenRowsOf(tokeniser, part, context.job),
  );
  expect(joinTokenRows(parts)).toEqual(text);
});

test('the gradient is that of the weighted losses, all through the weights', async () => {
  const random = new Random(1);
  const weights = initialWeights(text.vocabulary, random).map((w) => w + random.normal() / 10);
  const places = text.targets.slice(0, 30);
  const batch = { text, places, shares: Float32Array.from(places, () => random.next()) };
  const gradient = await lossGradient(context.device, weights, batch);
  for (let start = 0; start < weights.length; start += 2048) {
    const direction = weights.map((_, at) => (at >> 11 === start >> 11 ? random.normal() : 0));
    const lossAt = async (step) => {
      const near = weights.map((weight, at) => weight + step * direction[at]);
      const losses = await tokenLosses(context, near, batch);
      return losses.reduce((sum, loss, at) => sum + loss * batch.shares[at], 0);
    };
    const slope = gradient.reduce((sum, value, at) => sum + value * direction[at], 0);
    expect(((await lossAt(0.003)) - (await lossAt(-0.003))) / 0.006).toBeCloseTo(slope, 1);
  }
});

test('it learns the tokens that have weight, and not the others', async () => {
  const half = text.targetStarts[1];
  const [first, second] = [text.targets.slice(0, half), text.targets.slice(half, 2 * half)];
  const places = Int32Array.of(...first, ...second);
  const weights = Float32Array.from(places, (_, at) => Number(at < half));
  const config = { text, places, weights, steps: 30, seed: 0 };
  const [learnt] = await trainLanguageModel(config, context);
  expect(await meanLoss(context, learnt, { text, places: first })).toBeLessThan(0.5);
  expect(await meanLoss(context, learnt, { text, places: second })).toBeGreaterThan(4);
});
