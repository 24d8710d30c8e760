import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Job } from '../../compute/job.ts';
import { open, writeFiles } from '../../curation.fixture.ts';
import { importSignals } from '../tokens/import.ts';
import {
  mockCompletion,
  mockLogprob,
  mockTokens,
  startMockEndpoint,
} from './mock-endpoint.fixture.ts';
import { askedPauseMs } from './post.ts';
import { scoreByEndpoint, scoresPathFor } from './score.ts';
import { textRecord } from './texts.ts';

const KEY = 'sk-test-0123456789';
const hasty = { timeoutMs: 60_000, tries: 3, firstPauseMs: 1 };
const answerOf = (row) => `Answer ${row} is 🙂 ${'very '.repeat(row === 5 ? 40 : 1)}plain`;

async function deskOf(answer = answerOf) {
  const lines = Array.from({ length: 12 }, (_, row) =>
    JSON.stringify({
      id: `r${row}`,
      prompt: `What is number ${row} like?`,
      completion: answer(row),
    }),
  );
  return (await open({ 'chat.jsonl': lines.join('\n') })).workspace;
}
const workspace = await deskOf();

async function serve(options?) {
  const mock = await startMockEndpoint(options);
  onTestFinished(mock.close);
  const path = join(dirname(writeFiles({ a: '' })[0]), 'scores.jsonl');
  const retries = [];
  const score = (more = {}, { job = new Job(), on = workspace, to = path, ...patience } = {}) =>
    scoreByEndpoint(on, { url: mock.url, model: 'small', ...more }, to, job, {
      patience: { ...hasty, ...patience },
      onRetry: (retry) => retries.push(retry),
    });
  const text = () => readFileSync(path, 'utf8');
  const rows = () =>
    text()
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).index);
  return { mock, path, score, text, rows, retries };
}

test('its file imports with the losses of the responses, under both models', async () => {
  const { mock, path, score, text } = await serve({ key: KEY });
  expect(await score({ key: KEY, referenceModel: 'large' })).toEqual({
    warnings: [],
    scored: 12,
    resumed: 0,
  });
  expect(mock.requests[0].body).toMatchObject({ echo: true, max_tokens: 0, logprobs: 5 });
  expect(text()).not.toContain(KEY);

  const context = { ...workspace.services, pool: workspace.edited.training, job: new Job() };
  const { loss, brier, logprob, refLogprob } = await importSignals(context, path);
  const tokens = mockTokens(answerOf(3));
  expect(loss[3]).toBeCloseTo(
    -tokens.reduce((sum, token) => sum + mockLogprob(token), 0) / tokens.length,
  );
  expect(brier[3]).toBeGreaterThan(0);
  expect(refLogprob[1]).toBe(logprob[1] / 2);
});

test('it keeps to its concurrency, and the file does not depend on the order of the answers', async () => {
  const [alone, together] = [await serve(), await serve()];
  await alone.score({ concurrency: 1 });
  const held = [];
  together.mock.intercept = async (_, number) => {
    if (number < 2 || number > 4) return;
    const released = new Promise((resolve) => held.unshift(resolve));
    if (held.length === 3) for (const release of held) await setImmediate(release());
    await released;
  };
  await together.score({ concurrency: 3 });
  expect([alone.mock.mostAtOnce, together.mock.mostAtOnce]).toEqual([1, 3]);
  expect(together.text()).toBe(alone.text());
});

test('it tries again after 429, 5xx and a broken connection', async () => {
  const faults = {
    1: { status: 429, headers: { 'retry-after': '0.02' } },
    3: { status: 503, body: { error: `busy with ${KEY}` } },
    4: 'drop',
  };
  const { mock, score, rows, retries } = await serve({ intercept: (_, number) => faults[number] });
  await score({ concurrency: 1, key: KEY });
  expect([rows().length, mock.requests.length]).toEqual([12, 15]);
  expect(retries).toMatchObject([
    { cause: 'HTTP 429', next: 2, tries: 3 },
    null,
    { cause: 'HTTP 503: busy with [key]', next: 2 },
    { cause: expect.stringContaining('the connection failed'), next: 3 },
    null,
  ]);
  expect(Math.floor(retries[0].waitMs)).toBe(20);
});

test('a row is scored though the server normalises it', async () => {
  const decomposed = await deskOf(
    (row) => `Le re\u0301sume\u0301 nume\u0301ro ${row} est pre\u0302t`,
  );
  const { score, text } = await serve({
    intercept: (body) => ({
      status: 200,
      body: mockCompletion({ ...body, prompt: body.prompt.normalize() }),
    }),
  });
  expect(await score({}, { on: decomposed })).toMatchObject({ scored: 12, warnings: [] });
  const { tokens, target } = JSON.parse(text().split('\n')[0]);
  expect(tokens.filter((_, at) => target[at]).join('')).toBe('Le résumé numéro 0 est prêt');
});

test('it gives up on a silent server, and on one that asks for a long wait', async () => {
  const { mock, score } = await serve({ intercept: () => 'hang' });
  await expect(score({}, { timeoutMs: 20 })).rejects.toThrow(/failed in 3 tries \(no answer came/);
  mock.intercept = () => ({ status: 429, headers: { 'retry-after': '3600' } });
  await expect(score()).rejects.toThrow(/asks for a wait of 60 minutes/);
});

test('Retry-After is in seconds, or a date', () => {
  const date = 'Wed, 21 Oct 2015 07:28:00 GMT';
  const pauses = ['2', date, 'soon', null].map((header) =>
    askedPauseMs(header, Date.parse(date) - 5000),
  );
  expect(pauses).toEqual([2000, 5000, 0, 0]);
});

const completion = (change) => (body) => ({ status: 200, body: change(body) });
const generatedOnly = (body) => {
  const answer = mockCompletion({ ...body, echo: false });
  answer.choices[0].text = body.prompt;
  return answer;
};

/** As llama.cpp's build 9222 answers: one generated token, in the form of a chat's. */
const ofLlamaCpp = () => ({
  choices: [{ text: ' ', index: 0, logprobs: { content: [{ token: ' ', logprob: -4.8 }] } }],
  usage: { completion_tokens: 1, prompt_tokens: 23 },
});
const refusing = (status, message) => ({
  intercept: () => ({ status, body: { error: { message } } }),
});

test.each([
  [/ignores "echo".* llama.cpp.* --model smollm2/, { intercept: completion(ofLlamaCpp) }],
  [/refuses "echo" \(HTTP 500.* --model smollm2/, refusing(500, 'Only no echo is supported')],
  [
    /refuses "echo" \(HTTP 400/,
    refusing(
      400,
      "Setting 'echo' and 'logprobs' at the same time is not supported for this model.",
    ),
  ],
  [/refused the key \(HTTP 401\)/, { key: 'another' }],
  [/has no model "huge" \(HTTP 404: The model `huge` does not exist/, {}, { model: 'huge' }],
  [/ignores "echo"/, { intercept: completion((body) => mockCompletion({ ...body, echo: false })) }],
  [/no log-probabilities for the text/, { intercept: completion(generatedOnly) }],
  [/not as a completions endpoint does/, { intercept: completion(() => ({ ok: true })) }],
  [
    /redirects elsewhere/,
    { intercept: () => ({ status: 307, headers: { location: '/v1/completions' } }) },
  ],
  [
    /HTTP 400: bad \[key\]/,
    { intercept: () => ({ status: 400, body: { message: `bad ${KEY}` } }) },
  ],
])('%s costs one request and leaves no file', async (message, options, more = {}) => {
  const { mock, path, score } = await serve(options);
  const error = await score({ key: KEY, ...more }).catch((each) => each);
  expect(error).toMatchObject({ kind: 'input', message: expect.stringMatching(message) });
  expect(error.message).not.toContain(KEY);
  expect([mock.requests.length, existsSync(path)]).toEqual([1, false]);
});

test('rows that are too long, or come back as other tokens, are skipped and counted', async () => {
  const garble = (body) => {
    const answer = mockCompletion(body);
    answer.choices[0].logprobs.tokens.fill('x');
    return { status: 200, body: answer };
  };
  const intercept = (body) => (body.prompt.includes('number 7') ? garble(body) : undefined);
  const { mock, score, rows } = await serve({ mostTokens: 30, intercept });
  expect((await score()).warnings).toEqual([
    'Skipped as too long for the model: 1 row (5).',
    expect.stringMatching(/do not spell .* 1 row \(7\)/),
  ]);
  expect(rows()).toEqual([0, 1, 2, 3, 4, 6, 8, 9, 10, 11]);
  mock.intercept = garble;
  await expect(score({}, { to: writeFiles({ b: '' })[0] })).rejects.toThrow(/no row was scored/);
});

test('a server that must generate a token gives the same scores', async () => {
  const refusal = { status: 400, body: { message: 'max_tokens must be at least 1, got 0.' } };
  const [usual, insistent] = [
    await serve(),
    await serve({ intercept: (body) => (body.max_tokens ? undefined : refusal) }),
  ];
  await Promise.all([usual.score(), insistent.score()]);
  expect(insistent.text()).toBe(usual.text());
});

test('it resumes a file that was cut anywhere, asking only for the rows that it lacks', async () => {
  const { mock, path, score, text } = await serve();
  await score();
  const whole = readFileSync(path);
  const second = whole.indexOf('\n', whole.indexOf('\n') + 1) + 1;
  const cuts = [
    [5, 0],
    [49, 0],
    [whole.indexOf('🙂') + 2, 0],
    [second - 1, 1],
    [second, 2],
    [second + 9, 2],
    [whole.length, 12],
  ];
  for (const [cut, resumed] of cuts) {
    writeFileSync(path, whole.subarray(0, cut));
    mock.requests.length = 0;
    expect(await score()).toMatchObject({ resumed, scored: 12 });
    expect([mock.requests.length, text()]).toEqual([12 - resumed, whole.toString()]);
  }
});

test('a failure keeps what was scored, and says so', async () => {
  const { score, rows } = await serve({
    intercept: (_, number) => (number > 4 ? { status: 500 } : undefined),
  });
  await expect(score({ concurrency: 1 })).rejects.toThrow(/HTTP 500.*\(4 of 12 rows\) are kept/);
  expect(rows()).toEqual([0, 1, 2, 3]);
});

test('it leaves alone the scores of another text or model, and any other file', async () => {
  const { path, score, text } = await serve();
  await score();
  const before = text();
  await expect(score({ model: 'large' })).rejects.toThrow(/scores of other models/);
  const other = await deskOf((row) => `Quite another answer to number ${row}`);
  await expect(score({}, { on: other })).rejects.toThrow(/scores of another text/);
  expect(text()).toBe(before);

  const source = workspace.edited.dataset.sources.files[0].path;
  await expect(score({}, { to: source })).rejects.toThrow(/not a file of scores/);
  for (const content of ['my notes', '{"id":1,"loss":2}\n', `${before}more\n`, gzipSync(before)]) {
    writeFileSync(path, content);
    await expect(score()).rejects.toThrow(/is left as it is/);
    expect(readFileSync(path)).toEqual(Buffer.from(content));
  }
});

test('a reference model must share the tokenizer, and elsewhere gets no key', async () => {
  const [own, other] = [await serve({ key: KEY }), await serve()];
  await expect(own.score({ key: KEY, referenceModel: 'letters' })).rejects.toThrow(
    /row 0: token 1 .* share a tokenizer/,
  );
  await own.score({ key: KEY, referenceModel: 'large', referenceUrl: other.mock.url });
  expect(other.mock.requests).toHaveLength(12);
  expect(JSON.stringify(other.mock.requests)).not.toContain(KEY);
});

test.each([['hang'], [{ status: 429, headers: { 'retry-after': '200' } }]])(
  'a cancel does not wait for %j',
  async (reply) => {
    const job = new Job();
    const { score } = await serve({
      intercept: (_, number) => (number > 1 ? (job.cancel(), reply) : undefined),
    });
    await expect(score({}, { job })).rejects.toMatchObject({ kind: 'cancelled' });
  },
);

test('a request that makes no sense is refused before anything is sent', async () => {
  const { mock, score } = await serve();
  const requests = [
    { url: '' },
    { url: mock.url.replace('http://', '') },
    { url: mock.url.replace('//', `//me:${KEY}@`) },
    { url: `${mock.url}/chat/completions` },
    { key: `${KEY}\nmore` },
    { referenceUrl: mock.url },
    { concurrency: 0 },
  ];
  for (const request of requests) {
    const message = expect.not.stringContaining(KEY);
    await expect(score(request)).rejects.toMatchObject({ kind: 'usage', message });
  }
  expect(mock.requests).toEqual([]);
});

test("the window's file is named by the text, address and models, and not by the key", async () => {
  const { mock, path, score } = await serve();
  vi.stubEnv('WINNOW_DATA_DIR', dirname(path));
  const pathOf = (more) => scoresPathFor(workspace, { url: mock.url, model: 'small', ...more });
  expect(pathOf({ key: KEY, url: `${mock.url}/`, concurrency: 2 })).toBe(pathOf({}));
  const others = [{}, { model: 'large' }, { referenceModel: 'large' }, { url: `${mock.url}2` }];
  expect(new Set(others.map(pathOf)).size).toBe(4);
  expect(await score({}, { to: pathOf({}) })).toMatchObject({ scored: 12 });
  expect(pathOf({}).startsWith(dirname(path))).toBe(true);
});

test('target spans count code points', () => {
  const { id, text, target_spans } = textRecord(workspace.services.corpus, 2);
  expect([id, target_spans.length, target_spans[0][1]]).toEqual(['r2', 1, [...text].length]);
  expect([...text].slice(...target_spans[0]).join('')).toBe(answerOf(2));
});
