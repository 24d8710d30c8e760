import { expect, test } from 'vitest';
import { Job } from '../../compute/job.ts';
import { Random } from '../../compute/random.ts';
import { open } from '../../curation.fixture.ts';
import { jsonLines, records } from '../../models/language/two-topics.fixture.ts';
import { halvesOf } from './built-in-folds.ts';
import { builtInSignals } from './built-in.ts';

async function contextOf(rows) {
  const { services, edited } = (await open({ 'a.jsonl': jsonLines(rows) })).workspace;
  return { ...services, pool: edited.training, seed: 0, job: new Job() };
}
const placesOf = ({ starts, lengths }, row) =>
  Array.from({ length: lengths[row] }, (_, at) => starts[row] + at);

test('the signals spell each row, score its response, and are the same each time', async () => {
  const rows = [...records(49), { prompt: 'Say it in other scripts', response: '猫 🐈 قطة' }];
  const context = await contextOf(rows);
  const signals = await builtInSignals(context);
  const { tokens, spellings, target, logprob, refLogprob, tokenBrier, topLogits } = signals;
  const spelt = (places) => places.map((place) => spellings[tokens[place]]).join('');
  rows.forEach(({ response }, row) => {
    const segments = context.corpus.segments(row).map(({ text }) => text);
    const scored = placesOf(signals, row).filter((place) => target[place]);
    expect(spelt(placesOf(signals, row))).toBe(segments.join(''));
    expect(spelt(scored)).toBe(response);
    const mean = scored.reduce((sum, place) => sum - logprob[place], 0) / scored.length;
    expect(signals.loss[row]).toBeCloseTo(mean, 4);
    for (const place of scored) {
      const miss = (1 - Math.exp(logprob[place])) ** 2;
      expect(tokenBrier[place]).toBeGreaterThan(miss - 1e-5);
      expect(tokenBrier[place]).toBeLessThan(2 * miss + 1e-5);
      expect(topLogits[2 * place]).toBeGreaterThan(topLogits[2 * place + 1]);
    }
  });
  const total = (values) => values.reduce((sum, value) => sum + value);
  expect(total(refLogprob)).toBeGreaterThan(0.75 * total(logprob));
  expect(signals.warnings).toEqual([expect.stringContaining('weak stand-in')]);
  expect(await builtInSignals(await contextOf(rows))).toEqual(signals);
});

test('the reference has not seen the row that it scores, so it cannot predict noise', async () => {
  const random = new Random(1);
  const noise = () => Array.from({ length: 12 }, () => random.below(10)).join('');
  const rows = records(10).map(({ prompt }) => ({ prompt, response: `${noise()} and ${noise()}` }));
  const { refLogprob, tokens, spellings, target } = await builtInSignals(await contextOf(rows));
  const digits = refLogprob.filter((_, at) => target[at] && /\d/.test(spellings[tokens[at]]));
  expect(-digits.reduce((sum, value) => sum + value) / digits.length).toBeGreaterThan(Math.log(10));
});

test('answers to one question share a half, unless there is only one question', async () => {
  const asking = (count) =>
    records(24).map((row, at) => ({ ...row, prompt: `Please answer question ${at % count} now` }));
  const halves = halvesOf(await contextOf(asking(6)));
  expect(halves.map((rows) => new Set(rows.map((row) => row % 6)).size)).toEqual([3, 3]);
  for (const { length } of halvesOf(await contextOf(asking(1)))) expect(length).toBeGreaterThan(8);
});
