import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Job } from '../compute/job.ts';
import { openDataset } from '../curation.ts';
import { Engine } from '../engine.ts';
import { bertCheckpoint } from './encoders/convert/checkpoints.fixture.ts';
import { folderOf } from './encoders/expectations.fixture.ts';
import { eachWithHub } from './encoders/hub/hub.fixture.ts';
import type { StandInHub } from './encoders/hub/stand-in-hub.fixture.ts';

let hub: StandInHub;
eachWithHub((made) => (hub = made));

const ENGLISH = 'where is the card that I ordered last week';
const GERMAN = 'wo ist die Karte die ich letzte Woche bestellt habe';

function table(sentence: string, rows = 12): string {
  const lines = Array.from({ length: rows }, (_, row) => `${sentence} ${row},${'ab'[row % 2]}\n`);
  return join(folderOf({ 'texts.csv': `text,label\n${lines.join('')}` }), 'texts.csv');
}

async function opened(path: string, options: object) {
  const curation = await openDataset(path, { threads: 0, ...options });
  onTestFinished(() => curation.close());
  return { ...curation.summary, encoder: curation.workspace.edited.dataset.options.encoder };
}

async function recommended(path: string) {
  return (await new Engine([path], { threads: 0 }).preview({}, new Job())).recommended;
}

function asIntelMac(): void {
  vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin');
  vi.spyOn(process, 'arch', 'get').mockReturnValue('x64');
}

test.each([
  [ENGLISH, 'minilm:fast'],
  [GERMAN, 'multilingual:fast'],
])('for "%s", auto downloads %s and records it', async (sentence, encoder) => {
  expect(await opened(table(sentence), { encoder: 'auto' })).toMatchObject({
    encoder,
    dimensions: 16,
  });
});

test('auto carries on with the built-in features when the hub cannot be reached', async () => {
  await hub.close();
  const { encoder, features, warnings } = await opened(table(ENGLISH), { encoder: 'auto' });
  expect([encoder, features]).toEqual([undefined, 'built-in text features (from text)']);
  expect(warnings).toContainEqual(
    expect.stringMatching(/cannot be reached.*built-in features are used/),
  );
});

test('auto downloads nothing for data that needs no encoder', async () => {
  const path = join(
    folderOf({ 'a.csv': 'x,y,label\n1.5,2.5,a\n2.5,1.25,b\n0.5,7.5,a\n' }),
    'a.csv',
  );
  expect((await opened(path, { encoder: 'auto' })).warnings.join()).not.toMatch(/encoder/);
  expect(hub.downloads).toEqual([]);
});

test('a hub id is downloaded when it is asked for, but not for a project', async () => {
  hub.models['someone/bert'] = bertCheckpoint();
  const [path, encoder] = [table(ENGLISH), 'someone/bert'];
  await expect(opened(path, { encoder, download: false })).rejects.toThrow(
    /has not been downloaded/,
  );
  expect((await opened(path, { encoder: 'auto', download: false })).encoder).toBeUndefined();
  expect(hub.downloads).toEqual([]);
  expect((await opened(path, { encoder })).encoder).toBe(`someone/bert@${hub.head}`);
});

test('without ONNX Runtime, that is said before anything is downloaded', async () => {
  const path = table(ENGLISH);
  asIntelMac();
  const cause = /need ONNX Runtime, which has no build for darwin on x64/;
  expect((await recommended(path)).cannotRun).toMatch(cause);
  await expect(opened(path, { encoder: 'someone/bert' })).rejects.toThrow(cause);
  expect((await opened(path, { encoder: 'auto' })).warnings.join()).toMatch(cause);
  expect(hub.downloads).toEqual([]);
});

test('the estimate grows with the rows, their length and the model', async () => {
  const few = (await recommended(table(ENGLISH))).seconds;
  expect(few.multilingual / few.minilm).toBeCloseTo(2);
  expect((await recommended(table(ENGLISH, 120))).seconds.minilm / few.minilm).toBeCloseTo(10, 0);
  expect((await recommended(table(ENGLISH.repeat(9)))).seconds.minilm).toBeGreaterThan(
    4 * few.minilm,
  );
  expect(hub.downloads).toEqual([]);
});
