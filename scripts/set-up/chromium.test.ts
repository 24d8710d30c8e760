import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findChromium } from './chromium.mjs';
import { projectWith } from './project.fixture.ts';

const suffix = process.platform === 'win32' ? '.exe' : '';

test('finds a browser on PATH, passing over a folder of the same name', async () => {
  const PATH = projectWith({ [`chromium${suffix}/file`]: '', [`google-chrome${suffix}`]: '' });
  expect(await findChromium({ PATH })).toBe(join(PATH, `google-chrome${suffix}`));
});

test('WINNOW_CHROMIUM comes first, as a path or as a name on PATH', async () => {
  const PATH = projectWith({ [`chromium${suffix}`]: '', [`mine${suffix}`]: '' });
  const mine = join(PATH, `mine${suffix}`);
  expect(await findChromium({ PATH, WINNOW_CHROMIUM: mine })).toBe(mine);
  expect(await findChromium({ PATH, WINNOW_CHROMIUM: 'mine' })).toBe(mine);
});

test('a wrong WINNOW_CHROMIUM is an error, not a silent change of browser', async () => {
  const PATH = projectWith({ [`chromium${suffix}`]: '' });
  await expect(findChromium({ PATH, WINNOW_CHROMIUM: 'absent' })).rejects.toThrow(
    'WINNOW_CHROMIUM is absent',
  );
});
