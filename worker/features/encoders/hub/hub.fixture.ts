import { afterEach, beforeEach, vi } from 'vitest';
import { folderOf } from '../expectations.fixture.ts';
import { startTinyHub, type StandInHub } from './stand-in-hub.fixture.ts';

/** Gives each test of the file a hub and empty caches of its own. */
export function eachWithHub(use: (hub: StandInHub, home: string) => void): void {
  let hub: StandInHub;
  beforeEach(async () => {
    hub = await startTinyHub();
    const home = folderOf();
    vi.stubEnv('HF_ENDPOINT', `${hub.url}/`);
    vi.stubEnv('HF_HOME', home);
    vi.stubEnv('HF_HUB_OFFLINE', '');
    vi.stubEnv('WINNOW_DATA_DIR', folderOf());
    vi.stubEnv('WINNOW_CACHE_DIR', folderOf());
    use(hub, home);
  });
  afterEach(() => hub.close());
}
