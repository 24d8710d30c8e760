import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import sharp from 'sharp';
import { Random } from '../worker/compute/random.ts';

export const main =
  process.env.WINNOW_MAIN ?? fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

/** A folder to work in, with a cache and a temporary folder of its own. */
export function workspace(folder = mkdtempSync(join(tmpdir(), 'winnow-e2e-')), variables = {}) {
  const env = {
    ...process.env,
    WINNOW_CACHE_DIR: join(folder, 'cache'),
    WINNOW_DATA_DIR: join(folder, 'winnow-data'),
    TMPDIR: folder,
    DISPLAY: '',
    WAYLAND_DISPLAY: '',
    WINNOW_MODEL_DIR: join(folder, 'models'),
    HF_HOME: join(folder, 'huggingface'),
    HF_HUB_CACHE: '',
    // A test that means to download names a hub of its own.
    HF_HUB_OFFLINE: 'HF_ENDPOINT' in variables ? '' : '1',
    ...variables,
  };
  const options = { cwd: folder, env };
  return {
    folder,
    withEnvironment: (more) => workspace(folder, more),
    path: (name) => join(folder, name),
    write(name, content) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
      return join(folder, name);
    },
    run: (...words) =>
      spawnSync(process.execPath, [main, ...words], {
        ...options,
        encoding: 'utf8',
        maxBuffer: 2 ** 28,
      }),
    async start(...words) {
      const child = spawn(process.execPath, [main, ...words], options);
      const server = { child, url: '', stderr: '', exited: once(child, 'exit') };
      child.stderr.on('data', (text) => (server.stderr += text));
      const [line] = await Promise.race([once(child.stdout, 'data'), server.exited]);
      server.url = String(line).trim();
      return Object.assign(server, { stop: () => (child.kill(), server.exited) });
    },
    remove: () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }),
  };
}

/** Three overlapping classes in six columns, with a tenth of the labels drawn anew. */
export function animalsCsv(count = 900, names = ['cat', 'dog', 'fox']) {
  const random = new Random(3);
  const lines = Array.from({ length: count }, (_, row) => {
    const values = [0, 1, 2, 3, 4, 5].map((at) =>
      (random.normal() + (at === row % 3 ? 3 : 0)).toFixed(4),
    );
    return [
      ...values,
      names[random.next() < 0.1 ? random.below(3) : row % 3],
      `pen ${row % 4}`,
    ].join();
  });
  return `e0,e1,e2,e3,e4,e5,label,pen\n${lines.join('\n')}\n`;
}

export const indicesIn = (text) => text.split('\n').filter(Boolean).map(Number);

export function queriesCsv() {
  const random = new Random(4);
  const topics = {
    card: ['card', 'pin', 'lost', 'stolen'],
    transfer: ['send', 'money', 'abroad', 'fee'],
    account: ['open', 'close', 'account', 'address'],
  };
  const lines = Array.from({ length: 90 }, (_, row) => {
    const [intent, words] = Object.entries(topics)[row % 3];
    return `q${row},help with ${[0, 1, 2, 3].map(() => words[random.below(4)]).join(' ')} please,${intent}`;
  });
  return `id,text,intent\n${lines.join('\n')}\n`;
}

/** Twelve pictures for each of two classes, under the same file names. */
export async function shapeFolder() {
  const files = {};
  for (let at = 0; at < 24; at++) {
    const [name, strong] = [at % 2 ? 'red' : 'blue', 140 + 4 * at];
    const background = { r: at % 2 ? strong : 20, g: 2 * at, b: at % 2 ? 20 : strong };
    const picture = sharp({ create: { width: 40 + at, height: 30, channels: 3, background } });
    files[`shapes/${name}/${at >> 1}.png`] = await picture.png().toBuffer();
  }
  return files;
}
