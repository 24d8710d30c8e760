import { once } from 'node:events';
import { readdirSync, readFileSync, readlinkSync, statSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { createServer } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Cancelled, UsageError } from '../../../../protocol/errors.ts';
import { Job } from '../../../compute/job.ts';
import { catalogueEntry } from '../catalogue.ts';
import { bertCheckpoint } from '../convert/checkpoints.fixture.ts';
import { openEncoder } from '../encoder.ts';
import { folderOf, work } from '../expectations.fixture.ts';
import { downloadEncoder } from '../install.ts';
import { listEncoders } from '../offers.ts';
import { textGraph } from '../tiny-graphs.fixture.ts';
import { tinyMiniLm, writeModel } from '../tiny-models.fixture.ts';
import { onnxFiles } from '../tiny-onnx.fixture.ts';
import { eachWithHub } from './hub.fixture.ts';
import type { StandInHub } from './stand-in-hub.fixture.ts';

const MODEL = 'model.safetensors';
let hub: StandInHub;
let home: string;
eachWithHub((...made) => ([hub, home] = made));

const cached = (...parts: string[]) =>
  join(home, 'hub', 'models--facebook--dinov2-small', ...parts);
const weightsPath = () => cached('snapshots', catalogueEntry('dinov2').revision, MODEL);
const installed = () => listEncoders().flatMap(({ id, installed }) => (installed ? id : []));
const fetchedFiles = () => hub.downloads.map(({ file }) => file);

async function expectFailure(message: RegExp, name = 'dinov2', options = {}): Promise<void> {
  await expect(downloadEncoder(name, new Job(), options)).rejects.toMatchObject({
    kind: 'input',
    message: expect.stringMatching(message),
  });
  expect(installed()).toEqual([]);
}

/** Downloads the rest from a hub that now behaves, and gives the requests that it took. */
async function finish(): Promise<StandInHub['downloads']> {
  Object.assign(hub, { mishap: undefined, downloads: [] });
  await downloadEncoder('dinov2', new Job());
  expect(readFileSync(weightsPath()).equals(Buffer.from(hub.models.dinov2[MODEL]))).toBe(true);
  return hub.downloads;
}

/** Cancels while the hub is silent in the middle of the model, and gives the part that is held. */
async function cancelHalfway(): Promise<string> {
  hub.mishap = 'stall';
  const job = new Job((_stage, fraction) => fraction > 0.4 && job.cancel());
  await expect(downloadEncoder('dinov2', job)).rejects.toThrow(Cancelled);
  expect(installed()).toEqual([]);
  return cached(
    'blobs',
    readdirSync(cached('blobs')).find((name) => name.endsWith('incomplete')),
  );
}

test('a download reports progress over all files, and gives a working encoder', async () => {
  const host = new URL(hub.url).host;
  expect(listEncoders()[0]).toMatchObject({ id: 'minilm', embeds: 'text', host, installed: false });
  const fractions: number[] = [];
  await downloadEncoder('minilm', new Job((_stage, fraction) => fractions.push(fraction)));
  expect(fractions).toEqual(fractions.toSorted((one, other) => one - other));
  expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
  expect(installed()).toEqual(['minilm']);
  const encoder = await openEncoder('minilm');
  expect(encoder.name).toBe('all-MiniLM-L6-v2');
  expect((await encoder.embedTexts?.(work(), ['cat']))?.faults.size).toBe(0);
});

test.runIf(process.platform !== 'win32')(
  "files lie in the Hub's cache, in its layout",
  async () => {
    await finish();
    expect(readlinkSync(weightsPath())).toMatch(/^\.\.\/\.\.\/blobs\/[0-9a-f]{64}$/);
  },
);

test('WINNOW_MODEL_DIR takes the downloads, and the standard cache is still read', async () => {
  await finish();
  const models = folderOf();
  vi.stubEnv('WINNOW_MODEL_DIR', models);
  await downloadEncoder('minilm', new Job());
  expect(readdirSync(models)).toEqual(['models--sentence-transformers--all-MiniLM-L6-v2']);
  expect(installed()).toEqual(['minilm', 'dinov2']);
});

test('an ONNX build that Winnow 0.1 downloaded still serves its id', async () => {
  writeModel(join(process.env.WINNOW_DATA_DIR, 'models', 'minilm'), tinyMiniLm());
  await downloadEncoder('minilm', new Job());
  expect(hub.downloads).toEqual([]);
  expect((await (await openEncoder('minilm')).embedTexts(work(), ['cat'])).faults.size).toBe(0);
});

test('asking twice at once downloads once', async () => {
  await Promise.all([1, 2].map(() => downloadEncoder('dinov2', new Job())));
  expect(fetchedFiles()).toEqual(['config.json', 'preprocessor_config.json', MODEL]);
});

test('after a cancel only the missing bytes are fetched', async () => {
  const { size } = statSync(await cancelHalfway());
  const range = `bytes=${size}-${hub.models.dinov2[MODEL].length - 1}`;
  expect(await finish()).toEqual([{ file: MODEL, range, status: 206 }]);
});

test('after a dropped connection the download goes on by itself', async () => {
  hub.mishap = 'stall';
  const job = new Job((_stage, fraction) => {
    if (fraction < 0.4 || !hub.mishap) return;
    hub.mishap = undefined;
    hub.cutConnections();
  });
  await downloadEncoder('dinov2', job);
  expect(hub.downloads.map(({ status }) => status)).toEqual([200, 200, 200, 206]);
  expect(installed()).toEqual(['dinov2']);
});

test('a connection that keeps dropping is tried three times', async () => {
  hub.mishap = 'drop';
  await expectFailure(/model\.safetensors of DINOv2 small .* the connection was lost/);
  expect(fetchedFiles().filter((file) => file === MODEL)).toHaveLength(3);
});

test('a server that ignores Range starts the file again', async () => {
  await cancelHalfway();
  hub.ignoresRange = true;
  expect((await finish()).at(-1)).toEqual({ file: MODEL, status: 200 });
});

test('a part that was damaged on the disk is fetched again', async () => {
  const part = await cancelHalfway();
  writeFileSync(part, Buffer.alloc(statSync(part).size));
  expect((await finish()).map(({ status }) => status)).toEqual([206, 200]);
});

test.each([
  ['damage', /arrived damaged, with the wrong checksum/],
  ['overrun', /arrived damaged, with the wrong length/],
] as const)('a file with %s is not kept', async (mishap, message) => {
  hub.mishap = mishap;
  await expectFailure(message);
  expect(await finish()).toEqual([{ file: MODEL, status: 200 }]);
});

test('a silent server is given up on', async () => {
  hub.mishap = 'stall';
  await expectFailure(/the server stopped answering/, 'dinov2', { patienceMs: 500 });
});

test('a file that the hub lacks is named before anything is fetched', async () => {
  delete hub.models.dinov2['model.safetensors'];
  await expectFailure(/^model\.safetensors of DINOv2 small .* does not have it\.$/);
  expect(hub.downloads).toEqual([]);
});

test('being offline names the host, or the variable', async () => {
  await hub.close();
  await expectFailure(/from 127\.0\.0\.1:\d+: the server cannot be reached \(ECONNREFUSED\)/);
  vi.stubEnv('HF_HUB_OFFLINE', 'True');
  await expectFailure(/HF_HUB_OFFLINE is set\.$/);
});

test('a full disk names the folder', async () => {
  const handle = await open(join(home, 'any'), 'w');
  await handle.close();
  const full = Object.assign(new Error('ENOSPC'), { code: 'ENOSPC', syscall: 'write' });
  vi.spyOn(Object.getPrototypeOf(handle), 'write').mockRejectedValue(full);
  await expectFailure(/dinov2-small cannot be written: the disk is full\.$/);
});

test.each([
  ['HF_TOKEN', () => vi.stubEnv('HF_TOKEN', 'hf_secret')],
  ['the token file', () => writeFileSync(join(home, 'token'), 'hf_secret\n')],
])('%s goes to the hub, and not to its storage', async (_name, giveToken) => {
  hub.token = 'hf_secret';
  await expectFailure(/no such model, or it needs a valid HF_TOKEN \(HTTP 401\)/);
  giveToken();
  await finish();
  expect(hub.leaked).toEqual([]);
});

test('the proxy that the environment names is used', async () => {
  const tunnels: string[] = [];
  const proxy = createServer().on('connect', ({ url }, client) => {
    tunnels.push(url);
    const target = connect(Number(url.split(':')[1]), '127.0.0.1');
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    client
      .on('error', () => {})
      .pipe(target.on('error', () => {}))
      .pipe(client);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  vi.stubEnv('http_proxy', `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`);
  vi.stubEnv('no_proxy', '');
  await finish();
  expect(tunnels).toContain(new URL(hub.url).host);
});

test('a hub id is pinned to its commit, and offline the cached one is taken', async () => {
  hub.models['someone/bert'] = {
    ...bertCheckpoint(),
    ...onnxFiles('onnx/model.onnx', textGraph()),
  };
  const pinned = `someone/bert@${hub.head}:fast`;
  expect(await downloadEncoder('https://huggingface.co/someone/bert:fast', new Job())).toBe(pinned);
  expect(fetchedFiles().filter((file) => !file.endsWith('.json'))).toEqual([MODEL]);
  await hub.close();
  expect(await downloadEncoder('someone/bert:fast', new Job())).toBe(pinned);
  expect((await openEncoder(pinned)).name).toBe('someone/bert in int8');
});

test('of a model that cannot be converted, only the ONNX build is fetched', async () => {
  const unknown = bertCheckpoint({ model_type: 'novel' });
  hub.models['someone/novel'] = unknown;
  await expectFailure(/^someone\/novel has no ONNX build.*its type is "novel"/, 'someone/novel');
  Object.assign(unknown, onnxFiles('onnx/model.onnx', textGraph(), true));
  Object.assign(unknown, onnxFiles('onnx/model_quantized.onnx', textGraph()));
  const encoder = await openEncoder(await downloadEncoder('someone/novel', new Job()));
  expect(fetchedFiles().filter((file) => !file.endsWith('.json'))).toEqual([
    'onnx/model.onnx_data',
    'onnx/model.onnx',
  ]);
  expect((await encoder.embedTexts(work(), ['cat'])).faults.size).toBe(0);
});

test.each(['bert', '../up/there', 'worker/mistyped'])('%s is no id to download', async (name) => {
  await expect(downloadEncoder(name, new Job())).rejects.toThrow(UsageError);
});
