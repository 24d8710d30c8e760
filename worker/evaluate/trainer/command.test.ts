import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { writeFiles } from '../../curation.fixture.ts';
import { checkCommand, filledIn, splitCommand } from './command.ts';
import { titleOfCommand } from './named-files.ts';

test.each([
  [`python  "my train.py" --name='a b' ""`, ['python', 'my train.py', '--name=a b', '']],
  [
    String.raw`C:\py\python.exe "D:\my runs\train.py" \\host\x`,
    [String.raw`C:\py\python.exe`, String.raw`D:\my runs\train.py`, String.raw`\\host\x`],
  ],
  [
    'python train.py \\\n  --url http://h/?a=1&b=2',
    ['python', 'train.py', '--url', 'http://h/?a=1&b=2'],
  ],
  [`sh -c 'a && b > "$X"'`, ['sh', '-c', 'a && b > "$X"']],
])('%s is split into its words', (text, words) => {
  expect(splitCommand(text)).toEqual(words);
});

test.each([
  ['cd x && python t.py', '"&&" would not work'],
  ['python t.py | tee log', '"|" would not work'],
  ['python t.py >log', '">" would not work'],
  ['python t.py; ls', '";" would not work'],
  ['python t.py $DATA', '"$DATA" would not work'],
  ['CUDA_VISIBLE_DEVICES=1 python t.py', 'cannot begin with "CUDA_VISIBLE_DEVICES=1"'],
  ['python "t.py', 'opens a " and never closes it'],
  ['python t.py --rows={row}', '{row}, which is no placeholder'],
  ['python3', 'put the whole command in quotes'],
  ['  ', "Give the trainer's command"],
  ['no-such-program-here t.py', 'was not found on the PATH'],
  ['train.py', 'Name what runs it first, as in: python train.py'],
])('%s is refused', async (command, message) => {
  const cwd = dirname(writeFiles({ 'train.py': '' })[0]);
  await expect(checkCommand({ command, cwd })).rejects.toThrow(message);
});

test('a value stays in its word, and other braces stay as they are', () => {
  const words = ['--rows={rows}', 'runs/{method}-{seed}', '{"lr": 1}', 'print(f"{loss}")'];
  expect(filledIn(words, { rows: '/a b/$& {seed}', method: 'x', seed: '2' })).toEqual([
    '--rows=/a b/$& {seed}',
    'runs/x-2',
    ...words.slice(2),
  ]);
});

test('a title names the script, and neither its folder nor its arguments', () => {
  expect(titleOfCommand(['/env/bin/python', '-u', '/home/me/train.py', '--key', 'k'])).toBe(
    'python train.py',
  );
  expect(titleOfCommand(['python', '-m', 'lab.train', 'secret'])).toBe('python lab.train');
});
