import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { apiRoutes } from '../server/routes.ts';
import { upload } from './guards.fixture.ts';
import { clientOf } from './served.fixture.ts';
import { animalsCsv, workspace } from './winnow.fixture.ts';

const place = workspace();
let client;
beforeAll(async () => void (client = clientOf(await place.start('serve', '--no-open'))));
afterAll(async () => {
  await client.server.stop();
  place.remove();
});

/** Unlike fetch, this sends any header, and the path as it is spelled. */
function begin(method, path, headers = client.headers) {
  const { hostname, port } = new URL(client.origin);
  const sending = request({ hostname, port, method, path, headers, agent: false });
  const answer = once(sending, 'response').then(async ([response]) => ({
    status: response.statusCode,
    body: await text(response),
  }));
  return { sending: sending.on('error', () => {}), answer };
}

async function statusOf(...given) {
  const { sending, answer } = begin(...given);
  sending.end();
  return (await answer).status;
}

/** Read from the server's own table, so that a new route is tested as soon as it exists. */
const routes = [
  ...new Set(
    apiRoutes()
      .routes.filter(({ method }) => method !== 'ALL')
      .map(({ method, path }) => `${method} /api${path.replace(':call', 'select')}`),
  ),
].map((route) => route.replace(/:\w+/g, 'x').split(' '));
const uploading = ['/api/datasets/upload', '/api/files'];
const takingJson = routes.filter(
  ([method, path]) => /POST|PATCH|PUT/.test(method) && !uploading.includes(path),
);

const uploaded = () =>
  readdirSync(place.folder, { recursive: true }).filter((name) => name.includes('upload-'));
const multipart = () => ({ ...client.headers, 'content-type': 'multipart/form-data; boundary=B' });
const partHead = '--B\r\ncontent-disposition: form-data; name="a.csv"; filename="file"\r\n\r\n';

test('the server is on 127.0.0.1, and its token is where a browser never sends it', () => {
  expect(client.server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/#token=[\w-]{32}$/);
  expect(routes).toContainEqual(['POST', '/api/projects/x/save-as']);
});

test.each(routes)('%s %s needs the token, our Host and our Origin', async (method, path) => {
  const { headers, origin } = client;
  const { authorization } = headers;
  for (const wrong of ['', 'Bearer ', authorization.slice(0, -1), `${authorization}x`])
    expect(await statusOf(method, path, { authorization: wrong })).toBe(401);
  expect(await statusOf(method, `${path}?token=${authorization.slice(7)}`, {})).toBe(401);
  expect(await statusOf(method, path.replace('/api', '/%61pi'), {})).toBe(401);
  for (const host of ['winnow.invalid', 'localhost.invalid', '127.0.0.1.invalid'])
    expect(await statusOf(method, path, { ...headers, host })).toBe(403);
  for (const foreign of ['null', 'http://winnow.invalid', `${origin}0`])
    expect(await statusOf(method, path, { ...headers, origin: foreign })).toBe(403);
  expect([401, 403]).not.toContain(await statusOf(method, path, { ...headers, origin }));
});

test('the page has a strict policy, and is refused to another site', async () => {
  const { headers } = await fetch(client.origin);
  const policy = headers.get('content-security-policy');
  expect(policy).toMatch(/default-src 'none'.*frame-ancestors 'none'/);
  expect(policy).not.toMatch(/unsafe|\*|https?:/);
  expect(headers.get('x-content-type-options')).toBe('nosniff');
  expect(await statusOf('GET', '/', { host: 'winnow.invalid' })).toBe(403);
  const preflight = { origin: 'http://winnow.invalid', 'access-control-request-method': 'POST' };
  expect(await statusOf('OPTIONS', '/api/datasets', preflight)).toBe(403);
});

test('no file outside the page is served, and none as a download', async () => {
  expect(await statusOf('GET', '/index.html')).toBe(200);
  for (const up of ['../', '..%2f', '%2e%2e/', '%252e%252e/', '..\\', '..%5c', 'assets/../../'])
    expect([400, 404], up).toContain(await statusOf('GET', `/${up}cli/main.js`));
  for (const name of [place.write('private.txt', 'private'), '../private.txt'])
    expect(await statusOf('GET', `/api/downloads/${encodeURIComponent(name)}`)).toBe(404);
});

test.each(takingJson)('%s %s refuses a body over 32 MiB', async (method, path) => {
  const tooMuch = 32 * 2 ** 20 + 1;
  const declared = begin(method, path, { ...client.headers, 'content-length': tooMuch });
  declared.sending.flushHeaders();
  const chunked = begin(method, path);
  chunked.sending.write(Buffer.alloc(tooMuch, ' '));
  for (const { sending, answer } of [declared, chunked]) {
    expect(await answer).toEqual({ status: 413, body: 'The request is too large.' });
    sending.destroy();
  }
});

test.each(uploading)('%s refuses more than the disk holds, before any is sent', async (path) => {
  const { sending, answer } = begin('POST', path, { ...multipart(), 'content-length': 2 ** 52 });
  sending.flushHeaders();
  expect(await answer).toEqual({ status: 400, body: expect.stringContaining('too large to copy') });
  sending.destroy();
  expect(uploaded()).toEqual([]);
});

test.each(uploading)('%s keeps nothing of an upload with a name that leads out', async (path) => {
  const outside = place.path('escaped.csv');
  const names = ['../../escaped.csv', 'a/../../../escaped.csv', '..\\..\\escaped.csv', outside];
  for (const name of [...names, 'a\0.csv', '..']) {
    const response = await upload(
      client,
      { 'good.csv': 'a\n1\n', [name]: 'a\n1\n' },
      path.slice(5),
    );
    expect(await response.text()).toContain('cannot be used as a file name');
  }
  expect([existsSync(outside), uploaded()]).toEqual([false, []]);
});

test('a large upload that is refused at its start still hears why', async () => {
  const files = { '../a.csv': 'a\n1\n', 'large.bin': new Uint8Array(200e6) };
  const response = await upload(client, files);
  expect(await response.text()).toContain('cannot be used as a file name');
  expect(uploaded()).toEqual([]);
});

test('an upload that is broken off, or cut short, leaves nothing', async () => {
  const broken = begin('POST', uploading[0], multipart());
  broken.answer.catch(() => {});
  broken.sending.write(`${partHead}${animalsCsv()}`);
  await expect.poll(() => uploaded().join(), { timeout: 20_000 }).toContain('a.csv');
  broken.sending.destroy();
  await expect.poll(uploaded, { timeout: 20_000 }).toEqual([]);

  const short = begin('POST', uploading[0], multipart());
  short.sending.end(`${partHead}a\n1\n`);
  expect([(await short.answer).status, uploaded()]).toEqual([400, []]);
});

test('an upload keeps its name, and is deleted when the server stops', async () => {
  const [path] = await (await upload(client, { 'tiere ä.csv': animalsCsv() }, 'files')).json();
  expect([path.endsWith('tiere ä.csv'), existsSync(path)]).toEqual([true, true]);
  await client.server.stop();
  expect(uploaded()).toEqual([]);
});
