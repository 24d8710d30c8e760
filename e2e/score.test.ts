import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { startMockEndpoint } from '../worker/signals/endpoint/mock-endpoint.fixture.ts';
import { indicesIn, workspace } from './winnow.fixture.ts';

const KEY = 'sk-test-0123456789';
const space = workspace().withEnvironment({ WINNOW_API_KEY: KEY });
afterAll(space.remove);

/** To the mock, a longer word is harder. */
const records = Array.from({ length: 20 }, (_, row) => ({
  id: `r${row}`,
  instruction: `Please tell me about thing number ${row}`,
  output: `The thing is said to be ${'o'.repeat(row + 1)}`,
}));
space.write('chat.jsonl', records.map((each) => `${JSON.stringify(each)}\n`).join(''));

test("an endpoint's scores and a loss trace give SST's next window", async () => {
  const intercept = (_, number) => (number === 1 ? { status: 503 } : undefined);
  const mock = await startMockEndpoint({ key: KEY, intercept });
  const flags = ['--endpoint', mock.url, '--model', 'small', '-o', 'signals.jsonl'];
  const scoring = await space.start('score', 'chat.jsonl', ...flags);
  const [status] = await scoring.exited;
  await mock.close();
  expect([status, mock.requests.length]).toEqual([0, 21]);
  expect(scoring.stderr).toContain('A request failed (HTTP 503). Trying again in 1 s: try 2 of 7.');
  expect(scoring.stderr + readFileSync(space.path('signals.jsonl'), 'utf8')).not.toContain(KEY);

  space.write('trace.csv', 'step,loss\n1,2\n2,1.9\n3,1.95\n4,1.7\n');
  const settings = ['signals=signals.jsonl', 'trace=trace.csv', 'centre=55'].flatMap((each) => [
    '--set',
    each,
  ]);
  const { stdout, stderr } = space.run('select', 'chat.jsonl', '-m', 'sst', '-b', '6', ...settings);
  expect(indicesIn(stdout)).toEqual([9, 10, 11, 12, 13, 14]);
  expect(stderr).toContain('--set centre=60.5');
});

test("--texts gives each row's id, text and target spans", () => {
  const { stdout } = space.run('score', 'chat.jsonl', '--texts');
  const lines = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines.map(({ id, text, target_spans: [span] }) => [id, text.slice(...span)])).toEqual(
    records.map(({ id, output }) => [id, output]),
  );
});
