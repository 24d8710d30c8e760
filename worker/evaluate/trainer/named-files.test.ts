import { appendFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { Job } from '../../compute/job.ts';
import { writeFiles } from '../../curation.fixture.ts';
import { NamedFiles } from './named-files.ts';

function namedBy(...words) {
  const [program] = writeFiles({ run: '', 'lab/train.py': '', 'config.yaml': '', 'log.txt': '' });
  const [cwd, job] = [dirname(program), new Job()];
  const named = new NamedFiles({ command: ['run', ...words], cwd, program });
  const touch = (name) => appendFileSync(join(cwd, name), 'x');
  const inputs = async () => named.inputsIn(await named.look(job)).join();
  const trial = async (...written) => {
    const before = await named.look(job);
    written.forEach(touch);
    named.learn(before, await named.look(job), true);
  };
  return { named, touch, inputs, trial };
}

test('the program, a module and a file after = are inputs, and the log that a trial writes is not', async () => {
  const { named, touch, inputs, trial } = namedBy(
    '-m',
    'lab.train',
    '--config=config.yaml',
    'log.txt',
  );
  await trial('log.txt');
  const seen = new Set();
  for (const name of ['log.txt', 'log.txt', 'run', 'lab/train.py', 'config.yaml']) {
    touch(name);
    seen.add(await inputs());
  }
  expect([seen.size, named.edited]).toEqual([4, ['run', 'train.py', 'config.yaml']]);
});

test('what the curator edits during a trial is not mistaken for an output for long', async () => {
  const { named, trial } = namedBy('lab/train.py', 'config.yaml', 'log.txt');
  await trial('lab/train.py', 'config.yaml', 'log.txt');
  expect(named.edited).toEqual(['train.py']);
  await trial('log.txt');
  expect(named.edited).toEqual(['train.py', 'config.yaml']);
});
