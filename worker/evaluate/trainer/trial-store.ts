/** Where trials run, and where their results are kept. The cache's limit does not reach in here. */
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { measured } from '../../../protocol/calls/call-parts.ts';
import { cacheFolder } from '../../compute/folders.ts';
import { statOf } from './command.ts';
import type { Metrics } from './metrics.ts';

/** The folder of a trial that failed, or whose engine was killed, stays for its log. */
const KEPT_MS = 30 * 24 * 3600 * 1000;
const RUN = 'winnow-trial-';

const result = z.object({ metrics: z.array(z.tuple([z.string(), measured])), seconds: z.number() });

export interface TrialResult {
  metrics: Metrics;
  seconds: number;
}

export function removeFolder(folder: string): Promise<void> {
  return fs.rm(folder, { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
}

export class TrialStore {
  /** Why a result could not be kept. */
  trouble: string | undefined;
  private readonly results = resolve(cacheFolder(), 'trials', 'results');
  private readonly runs = resolve(cacheFolder(), 'trials', 'runs');

  async sweep(): Promise<void> {
    for (const name of await fs.readdir(this.runs).catch(() => [])) {
      const [path, now] = [join(this.runs, name), Date.now()];
      const changed = (await statOf(path))?.mtimeMs ?? now;
      if (name.startsWith(RUN) && now - changed > KEPT_MS) await removeFolder(path);
    }
  }

  /** Only its owner can read it. Without the cache, it is a temporary one. */
  async newFolder(inCache: boolean): Promise<string> {
    const within = async (parent: string): Promise<string> => {
      await fs.mkdir(parent, { recursive: true });
      return fs.mkdtemp(join(parent, RUN));
    };
    return inCache ? within(this.runs).catch(() => within(tmpdir())) : within(tmpdir());
  }

  /** A damaged entry is only a miss. */
  async read(key: string): Promise<TrialResult | undefined> {
    try {
      return result.parse(JSON.parse(await fs.readFile(join(this.results, `${key}.json`), 'utf8')));
    } catch {
      return undefined;
    }
  }

  async write(key: string, { metrics, seconds }: TrialResult): Promise<void> {
    const draft = join(this.results, `${randomUUID()}.part`);
    try {
      await fs.mkdir(this.results, { recursive: true });
      await fs.writeFile(draft, JSON.stringify({ metrics, seconds }));
      await fs.rename(draft, join(this.results, `${key}.json`));
    } catch (error) {
      this.trouble = (error as Error).message;
      await fs.rm(draft, { force: true }).catch(() => {});
    }
  }
}
