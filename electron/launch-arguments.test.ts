import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { commandFor, handOver, serveArgumentsOf } from './launch-arguments.ts';

test('the arguments for serve follow the first separator, or else the script', () => {
  expect(serveArgumentsOf(['electron', '--x', 'main.js', '--', '--', '-a'])).toEqual(['--', '-a']);
  expect(serveArgumentsOf(['electron', 'main.js', 'a.csv'])).toEqual(['a.csv']);
});

test.each([
  ['a.csv b.csv', ['a.csv', 'b.csv']],
  ['--seed 3 --no-cache a.csv --label=kind', ['a.csv']],
  ['--labels y.npy x.npy', ['x.npy', 'y.npy']],
  ['--labels=k=3.npy x.npy', ['x.npy', 'k=3.npy']],
  ['-- -odd.csv', ['-odd.csv']],
  ['./sample', ['sample']],
])('a second launch with %s opens %j from its own folder', (line, names) => {
  expect(commandFor(handOver(line.split(' '), '/second'))).toEqual({
    type: 'open-paths',
    paths: names.map((name) => resolve('/second', name)),
  });
});

test('the word sample is the sample', () => {
  expect(commandFor(handOver(['sample'], '/second'))).toEqual({ type: 'open-sample' });
});

test('no data, or a garbled hand-over, opens nothing', () => {
  expect(commandFor(handOver(['--port', '80'], '/second'))).toBeUndefined();
  expect(commandFor(null)).toBeUndefined();
  expect(commandFor({ paths: [1] })).toBeUndefined();
});
