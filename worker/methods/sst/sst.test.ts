import { expect, test } from 'vitest';
import { writeFiles } from '../../curation.fixture.ts';
import { openSignalled } from '../language/signals.fixture.ts';

const [falling, rising] = writeFiles({
  'falling.csv': 'step,loss\n1,2\n2,1.9\n3,1.95\n4,1.7\n',
  'rising.csv': 'step,loss\n1,1\n2,1.1\n3,1.05\n4,1.3\n',
});
const ladder = (count, source?) =>
  Array.from({ length: count }, (_, row) => ({ signals: { loss: 1 + row / 1000, source } }));

test('perplexity is that of the response alone, whose tokens are shown', async () => {
  const signals = {
    logprob: [0.01, 0.5, 0.125].map(Math.log),
    target: [0, 1, 1],
    tokens: ['Q', ' a', ' b'],
  };
  const { curation, runOf } = await openSignalled([{ signals }, { signals }]);
  const { scores } = await curation.fit(runOf('sst'));
  expect(Math.exp(scores[0].values[0])).toBeCloseTo(4, 5);
  const shown = await curation.tokens(runOf('sst', 1), 0);
  expect(shown.tokens).toEqual(['Q', ' a', ' b']);
  expect(shown.scores[0].values[2]).toBeCloseTo(Math.log(8));
});

test('passing back the centre that it tells climbs the ladder of a falling loss', async () => {
  const { curation, runOf } = await openSignalled(ladder(20));
  let selection = await curation.select(runOf('sst', 6));
  expect(selection.explanation).toContain("the paper's static baseline");
  const firsts = [selection.kept[0]];
  while (firsts.length < 7) {
    const centre = Number(/--set centre=([\d.]+)/.exec(selection.explanation)[1]);
    selection = await curation.select(runOf('sst', 6, { centre, trace: falling }));
    firsts.push(selection.kept[0]);
  }
  expect(firsts).toEqual([7, 8, 9, 10, 12, 13, 14]);
  expect(selection.explanation).toMatch(/loss fell.*--set centre=85 .*--set since=4/);
});

test('a whole run is judged by its last stretch, which is as long as the warm-up', async () => {
  // It falls in the warm-up, and then rises by far less than the paper's 0.001 a step.
  const lossAt = (step) => (step <= 1000 ? 3 - step / 500 : 0.9 + step / 10_000);
  const steps = Array.from({ length: 20 }, (_, at) => 100 * (at + 1));
  const [trace] = writeFiles({
    'run.csv': `step,loss\n${steps.map((step) => `${step},${lossAt(step)}\n`).join('')}`,
  });
  const { curation, runOf } = await openSignalled(ladder(20));
  const said = async (given) => (await curation.select(runOf('sst', 6, given))).explanation;
  expect(await said({ warmUp: 1000 })).toMatch(/for 1,000 steps.*centre=50 --set warmUp=1000$/);
  expect(await said({ trace, warmUp: 1000 })).toMatch(
    /From step 1,100 to 2,000 the loss rose.*--set centre=45 --set warmUp=1000$/,
  );
  expect(await said({ trace, warmUp: 1000, scaleFree: false })).toContain('was flat');
  await expect(said({ trace, warmUp: 100 })).rejects.toThrow(/run.csv: .*Log the loss more often/);
});

test('a source whose window has met its end has a centre of its own, quoted for a shell', async () => {
  const { curation, runOf, kept } = await openSignalled([
    ...ladder(40, 'a'),
    ...ladder(40, 'b'),
    ...ladder(10, "Al's set"),
  ]);
  const { explanation } = await curation.select(runOf('sst', 24, { centre: 80, trace: falling }));
  expect(explanation).toContain(`--set centre=88 --set 'centres.Al'\\''s set=60'`);
  const next = await kept('sst', 24, { centre: 88, centres: [["Al's set", 60]], trace: rising });
  expect([next[0], next[8], next[16]]).toEqual([28, 68, 81]);
  await expect(kept('sst', 24, { centres: [['c', 50]] })).rejects.toThrow(/no source "c"/);
});

test('one window for all can leave a source out, and rows without a loss come last', async () => {
  const hard = Array(4).fill({ signals: { loss: 3, source: 'hard' } });
  const { kept } = await openSignalled([{}, {}, ...ladder(12, 'easy'), ...hard]);
  expect(await kept('sst', 4, { pooled: true })).toEqual([8, 9, 10, 11]);
  expect(await kept('sst', 4, { shares: 'equal' })).toEqual([7, 8, 15, 16]);
  expect(await kept('sst', 16)).not.toContain(0);
  expect(await kept('sst', 17)).toHaveLength(17);
});
