import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Job } from '../../compute/job.ts';
import { Memo } from '../../compute/memo.ts';
import { writeFiles } from '../../curation.fixture.ts';
import { importSignals } from './import.ts';

const { log } = Math;
const close = (values) => values.map((value) => expect.closeTo(value, 5));
const lines = (records) =>
  records.map((each) => (typeof each === 'string' ? each : JSON.stringify(each))).join('\n');

function contextOf(ids = undefined, rowCount = 3) {
  const segments = (row) => [
    { text: `Say ${row}\n\n`, target: false },
    { text: `It is ${row}`, target: true },
  ];
  return {
    corpus: { name: 'pool.jsonl', rowCount, idOf: ids ? (row) => ids[row] : null, segments },
    pool: { sourceRows: Int32Array.from({ length: rowCount }, (_, row) => row) },
    memory: new Memo(4),
    job: new Job(),
  };
}

const read = (records, context = contextOf()) =>
  importSignals(context, writeFiles({ 's.jsonl': lines(records) })[0]);

describe('the per-token format', () => {
  test('rows come in any order, and only scored targets count', async () => {
    const signals = await read([
      { id: 2, tokens: ['a', 'b', 'a'], target: [1, 0, 1], logprob: [null, -9, -2], source: 'x' },
      '{"index": 0, "tokens": ["b", "c"], "target": [false, true], "logprob": [NaN, -1], "group": 7}',
    ]);
    expect(signals).toMatchObject({
      starts: Uint32Array.of(3, 0, 0),
      lengths: Uint32Array.of(2, 0, 3),
      loss: Float32Array.of(1, NaN, 2),
      brier: undefined,
      spellings: ['a', 'b', 'c'],
      sources: [null, null, 'x'],
      groups: ['7', null, null],
      warnings: ['s.jsonl has no signals for 1 of 3 rows, such as row 1.'],
    });
    expect([signals.target.join(''), signals.tokens.join('')]).toEqual(['00101', '01012']);
  });

  test('the Brier score is exact from sum_p2, and bounded from the top two', async () => {
    const base = { id: 0, target: [1], logprob: [log(0.1)] };
    expect((await read([{ ...base, sum_p2: [0.3552] }])).brier[0]).toBeCloseTo(1.1552, 5);
    for (const top of [[log(0.5), log(0.3)], { b: log(0.3), a: log(0.5) }]) {
      const { brier, brierGap } = await read([{ ...base, top_logprobs: [top] }]);
      expect([brier[0], brier[0] + brierGap]).toEqual(close([1.15, 1.16]));
    }
    const appended = await read([{ ...base, top_logprobs: [[0.5, 0.3, 0.1].map(log)] }]);
    expect([appended.brier[0], appended.brierGap]).toEqual(close([1.15, 0.01]));
    expect((await read([{ ...base, top_logprobs: [[log(0.1)]] }])).brier).toBeUndefined();
  });

  test('a rank settles a tie with the last listed token', async () => {
    const base = { id: 0, target: [1], logprob: [log(0.25)], top_logprobs: [[0.5, 0.25].map(log)] };
    expect((await read([{ ...base, rank: [3] }])).brier[0]).toBeCloseTo(0.875, 5);
    expect((await read([{ ...base, rank: [2] }])).brier[0]).toBeCloseTo(0.8125, 5);
  });

  test('lse gives logits, and without it there is an entropy', async () => {
    const base = { id: 0, target: [1], logprob: [-2], ref_logprob: [-1] };
    const raw = await read([{ ...base, top_logprobs: [[-3, -1, -2]], lse: [10] }]);
    expect([...raw.topLogits, raw.topEntropy, ...raw.refLogprob]).toEqual([9, 8, undefined, -1]);
    const even = await read([{ ...base, top_logprobs: [[-2, -2]] }]);
    expect([...even.topEntropy]).toEqual(close([log(2)]));
  });

  test('per-row values are matched by id, and checkpoints weigh alike', async () => {
    const signals = await read(
      [
        { id: 'c', loss: 2, brier: 0.5, pmp_score: [1000, 1, 1] },
        '{"id": 12345678901234567891, "pmp_score": [-1000, 3, 3]}',
      ],
      contextOf(['12345678901234567891', 'b', 'c']),
    );
    expect([...signals.loss, signals.brier[2]]).toEqual([NaN, NaN, 2, 0.5]);
    expect([...signals.pmpScore]).toEqual([...close([1 / 3]), NaN, ...close([-1 / 3])]);
  });

  test('a gzipped file whose rows grow longer keeps every value', async () => {
    const records = Array.from({ length: 200 }, (_, id) => ({
      id,
      source: id < 100 ? 'x'.repeat(2000) : 'y',
      target: new Array(id + 1).fill(1),
      logprob: new Array(id + 1).fill(-id - 1),
    }));
    const [path] = writeFiles({ 's.jsonl.gz': gzipSync(lines(records)) });
    const { logprob } = await importSignals(contextOf(undefined, 200), path);
    expect([...logprob]).toEqual(records.flatMap((record) => record.logprob));
  });

  test('a file is read again only once it has changed', async () => {
    const [context, [path]] = [contextOf(), writeFiles({ 's.jsonl': '{"id": 0, "loss": 1}' })];
    const { loss } = await importSignals(context, path);
    expect((await importSignals(context, path)).loss).toBe(loss);
    writeFileSync(path, '{"id": 0, "loss": 2.5}');
    expect((await importSignals(context, path)).loss[0]).toBe(2.5);
  });

  const good = { id: 0, target: [0, 1], logprob: [null, -1], ref_logprob: [null, -1] };
  test.each([
    [{ id: undefined }, 'id is missing'],
    [{ id: 0 }, 'id "0" repeats the row of an earlier line'],
    [{ id: 3 }, 'id "3" is no row of pool.jsonl'],
    [{ target: undefined }, 'target is missing'],
    [{ logprob: undefined }, 'logprob is missing'],
    [{ ref_logprob: undefined }, 'ref_logprob is missing, though earlier lines have it'],
    [{ target: [1] }, 'target and logprob differ in length: 1 and 2'],
    [{ target: [0, -100] }, 'target[1] is -100'],
    [{ logprob: [null, 0.5] }, 'logprob[1] is 0.5, but a log-probability'],
    [{ ref_logprob: [null, null] }, 'ref_logprob[1] is null'],
    [{ loss: -2 }, 'loss is -2'],
  ])('%j is refused with its line', async (change, message) => {
    const records = [good, '', { ...good, id: 1, ...change }];
    await expect(read(records)).rejects.toThrow(`s.jsonl, line 3: ${message}`);
  });

  test('an id must name exactly one row', async () => {
    const context = contextOf(['a', 'a', 'b']);
    await expect(read([{ id: 'a', loss: 1 }], context)).rejects.toThrow('names several rows');
    await expect(read([{ id: 2, loss: 1 }], context)).rejects.toThrow('not in the id column');
  });
});

describe('saved completions', () => {
  const echo = (row, index = 0) => ({
    index,
    logprobs: {
      tokens: ['Say', ` ${row}`, '\n\n', 'It', ' is', ` ${row}`, '!'],
      token_logprobs: [null, -9, -9, -1, -2, -3 * row, -9],
    },
  });

  test('those that name no row come in order', async () => {
    const { loss } = await read([
      { id: 'cmpl-1', choices: [echo(1, 1), echo(0)] },
      { id: 'cmpl-2', choices: [echo(2)] },
    ]);
    expect([...loss]).toEqual([1, 2, 3]);
    await expect(read([{ choices: [echo(1)] }])).rejects.toThrow('line 1: the tokens do not spell');
  });

  test('a batch is matched by custom_id, and its failures are counted', async () => {
    const { loss, warnings } = await read([
      { id: 'b1', custom_id: '2', response: { status_code: 200, body: { choices: [echo(2)] } } },
      { id: 'b2', custom_id: '0', response: null, error: { message: 'Expired' } },
    ]);
    expect([...loss]).toEqual([NaN, NaN, 3]);
    expect(warnings[0]).toBe('s.jsonl: 1 request in it failed.');
  });

  test("in prompt_logprobs the text's token is the first key, whatever its number", async () => {
    const places = [' 0', '\\n\\n', 'It', ' is', ' 0'].map(
      (token) =>
        `{"900": {"logprob": -2, "rank": 4, "decoded_token": "${token}"}, "5": {"logprob": -1, "rank": 1, "decoded_token": "the"}}`,
    );
    const { loss, spellings, target, brier } = await read([
      `{"id": 0, "choices": [{"text": "!", "prompt_logprobs": [null, ${places}]}]}`,
    ]);
    expect([loss[0], spellings[0], target.join('')]).toEqual([2, 'Say', '000111']);
    expect(brier[0]).toBeCloseTo(1 - Math.exp(-2) + Math.exp(-4), 5);
  });

  test("a chat's generated tokens are refused with the reason", async () => {
    const choice = { message: { content: 'It is 0' }, logprobs: { content: [] } };
    await expect(read([{ id: 0, choices: [choice] }])).rejects.toThrow(/line 1: .* generated/);
  });
});
