import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { EngineCommand } from './engine-process.ts';

type Host = Pick<NodeJS.Process, 'env' | 'platform' | 'resourcesPath'>;
type Program = Pick<EngineCommand, 'node' | 'env'> & { script: string };

/** These make Node load other code. Windows ignores the case of a variable's name. */
const steersNode = /^NODE_(OPTIONS|PATH)$/i;

function packagedProgram({ env, platform, resourcesPath }: Host): Program {
  const engine = join(resourcesPath, 'engine');
  return {
    node: join(engine, platform === 'win32' ? 'node.exe' : 'node'),
    script: join(engine, 'dist', 'cli', 'main.js'),
    env: Object.fromEntries(Object.entries(env).filter(([name]) => !steersNode.test(name))),
  };
}

function launcherProgram({ env }: Host): Program {
  const node = env.WINNOW_NODE;
  if (!node) throw new Error('WINNOW_NODE is not set. Start the app with the winnow command.');
  return { node, script: fileURLToPath(new URL('../cli/main.js', import.meta.url)), env };
}

/** A packaged app runs the engine inside it; any other, that of the command which launched it. */
export function engineCommand(host: Host, isPackaged: boolean): EngineCommand {
  const { node, script, env } = isPackaged ? packagedProgram(host) : launcherProgram(host);
  return {
    node,
    args: [script, 'serve', '--no-open', '--supervised'],
    env,
    graceMs: 5000,
    log: (text) => process.stderr.write(text),
  };
}
