import { chmodSync, copyFileSync, existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';

type RunningNode = Pick<NodeJS.Process, 'execPath' | 'platform'> & {
  config: { variables: object };
};

/** From the program's folder: in the Windows archive, the other archives, and Linux packages. */
const licencePlaces = [
  'LICENSE',
  '../LICENSE',
  '../share/doc/nodejs/LICENSE',
  '../share/doc/node/LICENSE',
];
const remedy = 'Stage with a Node from an archive at nodejs.org, as nvm and setup-node install it.';

/** Copies a Node and its licence. One that leans on this machine's libraries is refused. */
export function stageNode({ execPath, platform, config }: RunningNode, engine: string): void {
  const shared = Object.entries(config.variables).filter(
    ([name, value]) => name.startsWith('node_shared') && String(value) === 'true',
  );
  if (shared.length > 0) {
    const names = shared.map(([name]) => name).join(', ');
    throw new Error(`${execPath} needs libraries that other machines lack (${names}). ${remedy}`);
  }
  const licence = licencePlaces.map((place) => join(dirname(execPath), place)).find(existsSync);
  if (!licence) throw new Error(`${execPath} came without its LICENSE file. ${remedy}`);

  const program = join(engine, platform === 'win32' ? 'node.exe' : 'node');
  mkdirSync(engine, { recursive: true });
  copyFileSync(execPath, program);
  chmodSync(program, 0o755);
  copyFileSync(licence, join(engine, 'NODE-LICENSE'));
}
