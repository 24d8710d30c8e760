import { join } from 'node:path';
import { expect, test } from 'vitest';
import { engineCommand } from './engine-command.ts';

const env = { WINNOW_NODE: '/other/node', Node_Options: '-r x', NODE_PATH: '/x', LANG: 'de' };

test('a packaged app on Windows runs its own node.exe, whatever the environment says', () => {
  const command = engineCommand({ env, platform: 'win32', resourcesPath: '/app' }, true);
  expect(command.node).toBe(join('/app/engine/node.exe'));
  expect(command.args[0]).toBe(join('/app/engine/dist/cli/main.js'));
  expect(Object.keys(command.env)).toEqual(['WINNOW_NODE', 'LANG']);
});

test("any other runs the launcher's Node, in the launcher's environment", () => {
  const host = { env, platform: 'linux', resourcesPath: '/app' } as const;
  expect(engineCommand(host, false)).toMatchObject({ node: '/other/node', env });
  expect(() => engineCommand({ ...host, env: {} }, false)).toThrow('winnow command');
});
