import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectWith } from '../set-up/project.fixture.ts';
import { stageNode } from './node.ts';

function staged(platform, files, variables = { node_shared_openssl: false }) {
  const folder = projectWith(Object.fromEntries(files.map((file) => [file, ''])));
  const engine = join(folder, 'engine');
  stageNode({ platform, execPath: join(folder, files[0]), config: { variables } }, engine);
  return readdirSync(engine).sort();
}

test('Node is staged with its licence, from either layout of archive', () => {
  expect(staged('darwin', ['bin/node', 'LICENSE'])).toEqual(['NODE-LICENSE', 'node']);
  expect(staged('win32', ['node.exe', 'LICENSE'])).toEqual(['NODE-LICENSE', 'node.exe']);
});

test('a Node that needs shared libraries, or has no licence, is refused', () => {
  expect(() => staged('darwin', ['bin/node', 'LICENSE'], { node_shared_openssl: true })).toThrow(
    'node_shared_openssl',
  );
  expect(() => staged('linux', ['bin/node'])).toThrow('without its LICENSE');
});
