import { test as base, expect } from '@playwright/test';
import { startTinyHub } from '../worker/features/encoders/hub/stand-in-hub.fixture.ts';
import { workspace } from './winnow.fixture.ts';

/** A stand-in hub, and an app that asks it and can be launched again. */
export const test = base.extend({
  async hub({ page }, use) {
    const hub = await startTinyHub();
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    await use(hub);
    await hub.close();
    expect(faults).toEqual([]);
  },
  async app({ page, hub }, use) {
    const place = workspace().withEnvironment({ HF_ENDPOINT: hub.url });
    let server;
    const launch = async (...words) => {
      await page.goto('about:blank');
      await server?.stop();
      server = await place.start('serve', '--no-open', ...words);
      await page.goto(server.url);
    };
    await use({ ...place, launch });
    await page.close();
    await server?.stop();
    place.remove();
  },
});
