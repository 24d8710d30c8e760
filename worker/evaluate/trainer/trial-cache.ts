/** One trainer's results on one dataset. The limit of the cache of signals does not reach in here. */
import { createHash, randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { measured } from '../../../protocol/calls/call-parts.ts';
import { cacheFolder } from '../../compute/folders.ts';
import type { Job } from '../../compute/job.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import type { TrialContent } from './trial-files.ts';
import { removeFolder } from './trial-folders.ts';

const OUTPUTS = 'outputs';

const trialResult = z.object({
  metrics: z.array(z.tuple([z.string(), measured])).min(1),
  seconds: z.number(),
});
type TrialResult = z.infer<typeof trialResult>;

export function hashOf(facts: unknown, content: TrialContent = {}): string {
  const hash = createHash('sha256').update(JSON.stringify(facts));
  for (const [name, pieces = []] of Object.entries(content)) {
    hash.update(`\0${name}\0`);
    for (const piece of pieces) hash.update(piece);
  }
  return hash.digest('hex');
}

export class TrialCache {
  /** Why a result could not be kept. */
  trouble: string | undefined;
  private readonly folder: string;

  private constructor(folder: string) {
    this.folder = folder;
  }

  /** The data is known by its content and not its name, so a copy of it finds the same results. */
  static async open(
    { sources, options }: Dataset,
    trainer: unknown,
    job: Job,
  ): Promise<TrialCache> {
    const files = await Promise.all(sources.files.map((file) => file.fingerprint(job)));
    const data = [
      files.map(({ sha256 }) => sha256),
      sources.rowCount,
      options.sheet,
      options.unnest,
    ];
    return new TrialCache(resolve(cacheFolder(), 'trials', 'results', hashOf([data, trainer])));
  }

  /** All of them, so that a fresh run which is stopped resumes among no older results. */
  clear(): Promise<void> {
    return removeFolder(this.folder);
  }

  read(key: string): Promise<TrialResult | undefined> {
    return this.load(key, trialResult);
  }

  write(key: string, result: TrialResult): Promise<void> {
    return this.save(key, result);
  }

  /** The files that the command names and the trainer writes. */
  readOutputs(): Promise<string[] | undefined> {
    return this.load(OUTPUTS, z.array(z.string()));
  }

  writeOutputs(paths: string[]): Promise<void> {
    return this.save(OUTPUTS, paths);
  }

  /** A damaged entry is only a miss. */
  private async load<Value>(name: string, schema: z.ZodType<Value>): Promise<Value | undefined> {
    try {
      return schema.parse(JSON.parse(await readFile(join(this.folder, `${name}.json`), 'utf8')));
    } catch {
      return undefined;
    }
  }

  private async save(name: string, value: unknown): Promise<void> {
    const draft = join(this.folder, `${randomUUID()}.part`);
    try {
      await mkdir(this.folder, { recursive: true });
      await writeFile(draft, JSON.stringify(value));
      await rename(draft, join(this.folder, `${name}.json`));
    } catch (error) {
      this.trouble = (error as Error).message;
      await rm(draft, { force: true }).catch(() => {});
    }
  }
}
