import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { commandFor, handOver, launchOf } from './launch-arguments.ts';

const project = resolve('/my work/tiere ä.winnow');

const secondLaunch = (line: string) =>
  commandFor(handOver({ serveArguments: line.split(' '), files: [] }, '/second'));

test('the arguments for serve follow the first separator', () => {
  const launch = { serveArguments: ['--', '-a'], files: [] };
  expect(launchOf(['electron', '--x', 'main.js', '--', '--', '-a'], false)).toEqual(launch);
  expect(launchOf(['Winnow', '--x', '--', '--', '-a'], true)).toEqual(launch);
});

test.each([
  [['Winnow'], true, []],
  [['Winnow', '-psn_0_1', ''], true, []],
  [['Winnow', project], true, [project]],
  [['Winnow', '--allow-file-access-from-files', project, '--lang=de'], true, [project]],
  [['Winnow', pathToFileURL(project).href], true, [project]],
  [['Winnow', 'file:///a%2Fb'], true, ['file:///a%2Fb']],
  [['electron', '--inspect=0', 'main.js', 'a.csv'], false, ['a.csv']],
])('%j, packaged: %s, names the files %j', (argv, isPackaged, files) => {
  expect(launchOf(argv, isPackaged)).toEqual({ serveArguments: [], files });
});

test.each([
  ['a.csv b.csv', ['a.csv', 'b.csv']],
  ['--seed 3 --no-cache a.csv --label=kind', ['a.csv']],
  ['--labels y.npy x.npy', ['x.npy', 'y.npy']],
  ['--labels=k=3.npy x.npy', ['x.npy', 'k=3.npy']],
  ['-- -odd.csv', ['-odd.csv']],
  ['./sample', ['sample']],
])('a second launch with %s opens %j from its own folder', (line, names) => {
  expect(secondLaunch(line)).toEqual({
    type: 'open-paths',
    paths: names.map((name) => resolve('/second', name)),
  });
});

test('the word sample is the sample', () => {
  expect(secondLaunch('sample')).toEqual({ type: 'open-sample' });
});

test('no data, or a garbled hand-over, opens nothing', () => {
  expect(secondLaunch('--port 80')).toBeUndefined();
  expect(commandFor(null)).toBeUndefined();
  expect(commandFor({ paths: [1] })).toBeUndefined();
});
