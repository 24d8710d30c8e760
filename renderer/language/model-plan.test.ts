import { expect, test } from 'vitest';
import { modelPlan, shortfallOf, titleOf } from './model-plan.ts';

const offer = { host: 'hub', licence: 'MIT', installed: false };
const offered = {
  offers: [
    { ...offer, id: 'small', title: 'Small', megabytes: 300, seconds: 60, reference: 'large' },
    { ...offer, id: 'large', title: 'Large', megabytes: 900, seconds: 180 },
  ],
  missing: ['large'],
};
const single = { title: 'LARK', parameters: { model: {} } };
const paired = { title: 'TokenTune', parameters: { model: {}, referenceModel: {} } };

test('a reference model is missed only by the methods that use one', () => {
  const both = { model: 'small', referenceModel: 'large' };
  expect(shortfallOf(offered, both, [single])).toBeUndefined();
  expect(shortfallOf(offered, both, [single, paired])).toEqual({
    message: 'Large is not on this computer.',
    remedy: both,
  });
  expect(shortfallOf(offered, { model: 'small' }, [paired]).remedy).toEqual(both);
  expect(shortfallOf(offered, { model: '/mine' }, [paired])).toEqual({
    message: expect.stringContaining('TokenTune also needs a reference'),
  });
  expect(shortfallOf(offered, { model: 'large' }, [{ parameters: {} }])).toBeUndefined();
});

test('a plan counts both models, and offline only a download is refused', () => {
  const both = { model: 'small', referenceModel: 'large' };
  expect(modelPlan(offered, both, {}).consequence).toBe(
    'Downloads 1,200 MB from hub (MIT), once. Scoring takes about 4 minutes on this computer.',
  );
  const offline = { ...offered, cannotDownload: 'Offline.' };
  expect(modelPlan(offline, both, {}).problem).toBe('Offline.');
  expect(modelPlan(offline, { model: '/mine' }, {}).problem).toBeUndefined();
});

test('a title is short', () => {
  const names = ['small', `Qwen/Qwen2@${'a'.repeat(40)}`, '/home/me/tuned/', 'C:\\models\\tuned'];
  expect(names.map((name) => titleOf(offered, name))).toEqual([
    'Small',
    'Qwen/Qwen2',
    'tuned/',
    'tuned',
  ]);
});
