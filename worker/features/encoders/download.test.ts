import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Cancelled, UsageError } from '../../../protocol/errors.ts';
import { Job } from '../../compute/job.ts';
import { encoderFolder, listEncoders } from './catalogue.ts';
import { downloadEncoder } from './download.ts';
import { openEncoder } from './encoder.ts';
import { folderOf, work } from './expectations.fixture.ts';
import type { StandInHub } from './stand-in-hub.fixture.ts';
import { startTinyHub, writeModel } from './tiny-models.fixture.ts';

const MODEL = 'onnx/model.onnx';
let hub: StandInHub;
let models: string;

beforeEach(async () => {
  hub = await startTinyHub();
  models = folderOf();
  vi.stubEnv('HF_ENDPOINT', `${hub.url}/`);
  vi.stubEnv('WINNOW_MODEL_DIR', models);
});

afterEach(async () => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  await hub.close();
});

async function installed(): Promise<string[]> {
  return (await listEncoders()).filter((offer) => offer.installed).map(({ id }) => id);
}

async function expectFailure(message: RegExp, options = {}): Promise<void> {
  await expect(downloadEncoder('dinov2', new Job(), options)).rejects.toMatchObject({
    kind: 'input',
    message: expect.stringMatching(message),
  });
  expect(await installed()).toEqual([]);
}

/** Downloads the rest from a hub that now behaves, and gives the requests that it took. */
async function finish(): Promise<StandInHub['downloads']> {
  Object.assign(hub, { mishap: undefined, downloads: [] });
  await downloadEncoder('dinov2', new Job());
  const bytes = readFileSync(join(encoderFolder('dinov2'), MODEL));
  expect(bytes.equals(Buffer.from(hub.models.dinov2[MODEL]))).toBe(true);
  return hub.downloads;
}

/** Cancels while the hub is silent in the middle of the model, and gives the bytes held. */
async function cancelHalfway(): Promise<number> {
  hub.mishap = 'stall';
  const job = new Job((_stage, fraction) => fraction > 0.4 && job.cancel());
  await expect(downloadEncoder('dinov2', job)).rejects.toThrow(Cancelled);
  expect(await installed()).toEqual([]);
  return statSync(join(models, 'dinov2.partial', MODEL)).size;
}

test('listing asks no server', async () => {
  const fetched = vi.spyOn(globalThis, 'fetch');
  const host = new URL(hub.url).host;
  expect(await listEncoders()).toMatchObject([
    { id: 'minilm', embeds: 'text', host, installed: false },
    { id: 'dinov2', embeds: 'image', host, installed: false },
  ]);
  expect(fetched).not.toHaveBeenCalled();
});

test('a download reports progress over all files, and gives a working encoder', async () => {
  const fractions: number[] = [];
  await downloadEncoder('minilm', new Job((_stage, fraction) => fractions.push(fraction)));
  expect(fractions).toEqual(fractions.toSorted((one, other) => one - other));
  expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
  expect(await installed()).toEqual(['minilm']);
  expect(readdirSync(models)).toEqual(['minilm']);
  expect(readdirSync(join(models, 'minilm', 'onnx'))).toEqual(['model.onnx']);
  const encoder = await openEncoder('minilm');
  expect(encoder.name).toBe('all-MiniLM-L6-v2');
  expect((await encoder.embedTexts?.(work(), ['cat']))?.faults.size).toBe(0);
});

test('asking twice at once downloads once', async () => {
  await Promise.all([1, 2].map(() => downloadEncoder('dinov2', new Job())));
  expect(hub.downloads.map(({ file }) => file)).toEqual(['preprocessor_config.json', MODEL]);
});

test('after a cancel only the missing bytes are fetched', async () => {
  const held = await cancelHalfway();
  expect(await finish()).toEqual([
    { file: MODEL, range: `bytes=${held}-`, ifRange: expect.any(String), status: 206 },
  ]);
});

test('after a dropped connection the download goes on by itself', async () => {
  hub.mishap = 'stall';
  const job = new Job((_stage, fraction) => {
    if (fraction < 0.4 || !hub.mishap) return;
    hub.mishap = undefined;
    hub.cutConnections();
  });
  await downloadEncoder('dinov2', job);
  expect(hub.downloads.map(({ status }) => status)).toEqual([200, 200, 206]);
  expect(await installed()).toEqual(['dinov2']);
});

test('a connection that keeps dropping is tried three times', async () => {
  hub.mishap = 'drop';
  await expectFailure(/model\.onnx of DINOv2 small .* the connection was lost/);
  expect(hub.downloads.filter(({ file }) => file === MODEL)).toHaveLength(3);
});

test('a server that ignores Range starts the file again', async () => {
  await cancelHalfway();
  hub.ignoresRange = true;
  expect(await finish()).toMatchObject([{ range: expect.any(String), status: 200 }]);
});

test('a file that changed is not joined to the start of the old one', async () => {
  await cancelHalfway();
  hub.models.dinov2[MODEL] = Buffer.from(hub.models.dinov2[MODEL]).reverse();
  expect(await finish()).toEqual([{ file: MODEL, status: 200 }]);
});

test('a part that was damaged on the disk is fetched again', async () => {
  const held = await cancelHalfway();
  writeModel(join(models, 'dinov2.partial'), { [MODEL]: Buffer.alloc(held) });
  expect((await finish()).map(({ status }) => status)).toEqual([206, 200]);
});

test.each([
  ['damage', /arrived damaged, with the wrong SHA-256/],
  ['overrun', /arrived damaged, with the wrong length/],
] as const)('a file with %s is not kept', async (mishap, message) => {
  hub.mishap = mishap;
  await expectFailure(message);
  expect(await finish()).toEqual([{ file: MODEL, status: 200 }]);
});

test('a silent server is given up on', async () => {
  hub.mishap = 'stall';
  await expectFailure(/the server stopped answering/, { patienceMs: 200 });
});

test('a file that the hub lacks is named before anything is fetched', async () => {
  hub.models.dinov2 = { 'preprocessor_config.json': '{}' };
  await expectFailure(/^onnx\/model\.onnx .* does not have it \(HTTP 404\)\.$/);
  expect(hub.downloads).toEqual([]);
});

test('being offline names the host', async () => {
  await hub.close();
  await expectFailure(/from 127\.0\.0\.1:\d+: the server cannot be reached \(ECONNREFUSED\)/);
});

test('a full disk names the folder', async () => {
  const handle = await open(join(models, 'any'), 'w');
  await handle.close();
  const full = Object.assign(new Error('ENOSPC'), { code: 'ENOSPC', syscall: 'write' });
  vi.spyOn(Object.getPrototypeOf(handle), 'appendFile').mockRejectedValue(full);
  await expectFailure(/dinov2 cannot be written: the disk is full\.$/);
});

test('an incomplete encoder is replaced, but never a folder of other files', async () => {
  writeModel(encoderFolder('dinov2'), { [MODEL]: 'left over', 'notes.txt': 'mine' });
  await expectFailure(/dinov2 holds notes\.txt, which is no part of DINOv2 small/);
  rmSync(join(encoderFolder('dinov2'), 'notes.txt'));
  expect(await finish()).toHaveLength(2);
});

test('an unknown id is a usage error', async () => {
  await expect(downloadEncoder('bert', new Job())).rejects.toThrow(UsageError);
});
