import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Hono } from 'hono';
import {
  preferenceChange,
  preferences,
  type Preferences,
} from '../protocol/project/preferences.ts';
import { dataFolder } from '../worker/compute/folders.ts';
import { bodyOf, smallBody } from './body.ts';
import type { Environment } from './guards.ts';

/** They are a convenience, so a file that cannot be read or written is passed over. */
export function preferenceRoutes(): Hono<Environment> {
  const path = join(dataFolder(), 'preferences.json');
  const read = (): Promise<Preferences> =>
    readFile(path, 'utf8')
      .then((text) => preferences.parse(JSON.parse(text)))
      .catch(() => preferences.parse({}));

  return new Hono<Environment>()
    .get('/', async (context) => context.json(await read()))
    .put('/', smallBody, async (context) => {
      const change = await bodyOf(context, preferenceChange);
      const text = JSON.stringify({ ...(await read()), ...change });
      await mkdir(dataFolder(), { recursive: true, mode: 0o700 })
        .then(() => writeFile(path, text))
        .catch(() => {});
      return context.body(null, 204);
    });
}
