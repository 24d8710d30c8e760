import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { preferenceRoutes } from './preferences.ts';

test.each([
  ['https://me:secret@models.test/v1?key=secret#secret', 'https://models.test/v1'],
  ['me:secret@models.test', ''],
  ['secret', ''],
])('%s is kept without its secret, beside the other answers', async (typed, url) => {
  const folder = mkdtempSync(join(tmpdir(), 'winnow-preferences-'));
  vi.stubEnv('WINNOW_DATA_DIR', folder);
  onTestFinished(() => (vi.unstubAllEnvs(), rmSync(folder, { recursive: true })));
  const routes = preferenceRoutes();
  const models = { model: 'small', referenceModel: '' };
  const headers = { 'content-type': 'application/json' };
  const put = (body) => routes.request('/', { method: 'PUT', headers, body: JSON.stringify(body) });
  await put({ usesEncoder: false });
  await put({ endpoint: { ...models, url: typed, key: 'secret' } });
  await put({});

  const kept = await (await preferenceRoutes().request('/')).json();
  expect(kept).toEqual({ usesEncoder: false, endpoint: { ...models, url } });
  expect(readFileSync(join(folder, 'preferences.json'), 'utf8')).not.toContain('secret');
});
