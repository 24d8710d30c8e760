import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { writeFiles } from '../../curation.fixture.ts';
import { isLowerBetter, MetricLog } from './metrics.ts';
import { outcomeOf } from './outcome.ts';
import { TrainerOutput } from './output.ts';

function outputOf(...pieces) {
  const output = new TrainerOutput();
  for (const [stream, text] of pieces) output.add(stream, text);
  return output;
}

test('the last JSON line counts, through progress bars, prefixes and breaks between chunks', () => {
  const output = outputOf(
    ['stdout', '{"accuracy": 0.1}\r\nINFO {"accur'],
    ['stderr', '\r 10%|#\r\x1b[32m100%|##########\x1b[0m'],
    ['stdout', 'acy": 0.9, "test": {"loss": 2e-3}, "name": "x"}\n{"status": "done"}\nbye {}'],
  );
  expect(output.metrics).toEqual([
    ['accuracy', 0.9],
    ['test.loss', 0.002],
  ]);
});

test('a last line with NaN is not passed over for an earlier one', () => {
  const { metrics } = outputOf(['stdout', '{"loss": 1}\n{"loss": NaN}']);
  expect(new MetricLog({}).faultOf(metrics)).toBe(`The trainer's "loss" is NaN.`);
});

test('a flood leaves a short tail, with the last state of a progress bar', () => {
  const flood = Array(200).fill(['stdout', 'x'.repeat(2 ** 16)]);
  const output = outputOf(...flood, ['stdout', '\n{"f1": 1}\n'], ['stderr', '1/3\r2/3\r3/3\r']);
  expect(JSON.stringify(output).length).toBeLessThan(10_000);
  expect([output.lastLine, output.metrics]).toEqual(['3/3', [['f1', 1]]]);
});

test.each([
  [
    '{\n  "a": {"b": 1},\n  "rows": 2\n}',
    [
      ['a.b', 1],
      ['trainer_rows', 2],
    ],
  ],
  ['{"a": 1}\n{"a": 2}\n', [['a', 2]]],
  [
    '{"a": {"b": 1}\n, "c": 2}',
    [
      ['a.b', 1],
      ['c', 2],
    ],
  ],
  ['0.91\r\n', [['score', 0.91]]],
  [Buffer.from('\ufeff{"a": 1}', 'utf16le'), [['a', 1]]],
  ['0,91', undefined],
  ['91%', undefined],
  ['[1, 2]', undefined],
])('the metrics file %j is read before the output', async (content, metrics) => {
  const [path] = writeFiles({ 'metrics.json': content });
  const attempt = {
    placed: { metrics: path, folder: dirname(path) },
    output: outputOf(['stdout', '{"z": 1}']),
  };
  expect((await outcomeOf({}, attempt, true)).metrics).toEqual(metrics);
});

test('the main metric is a result and not bookkeeping, and its direction is guessed', () => {
  const mainOf = (names, options = {}) => {
    const log = new MetricLog(options);
    log.add(names.map((name) => [name, 0.5]));
    return `${log.metrics[0].name} ${log.metrics[0].higherIsBetter ? 'up' : 'down'}`;
  };
  expect(mainOf(['epoch', 'train_acc', 'eval_loss', 'eval_accuracy'])).toBe('eval_accuracy up');
  expect(mainOf(['step', 'train_loss', 'eval_runtime', 'valLoss', 'f1'])).toBe('valLoss down');
  expect(mainOf(['accuracy', 'gap'], { metric: 'gap', lowerIsBetter: true })).toBe('gap down');
  const lower = ['top1_err', 'test/rmse', 'PPL', 'logloss', 'word_error_rate', 'cross_entropy'];
  expect([...lower, 'recall', 'bleu', 'r2', 'dice', 'terrain'].filter(isLowerBetter)).toEqual(
    lower,
  );
});
