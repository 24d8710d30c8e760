import type { EngineOptions } from '../protocol/calls.ts';
import type { OpenOptions, Preview } from '../protocol/dataset.ts';
import { Compute } from './compute/compute.ts';
import { Job } from './compute/job.ts';
import { explainShortage } from './compute/memory.ts';
import { Curation, type Resources } from './curation.ts';
import { createDataset } from './dataset/dataset.ts';
import { previewOf } from './preview.ts';
import { readData } from './dataset/sample.ts';
import type { Sources } from './dataset/sources.ts';
import { withCandidates } from './dataset/unnest.ts';
import { buildFeatures } from './features/features.ts';
import { DiskCache } from './compute/disk-cache.ts';
import { cacheFolder } from './compute/folders.ts';
import { settled } from './features/plan.ts';
import type { Download } from './features/recommend.ts';
import { Memo } from './signals/memo.ts';

/** One dataset's files, which are read once however often their roles change. */
export class Engine {
  private readonly paths: string[];
  private readonly resources: Resources;
  private readonly read = new Memo<Sources>(1);
  private readonly shaped = new Memo<Sources>(1);

  constructor(paths: string[], options: EngineOptions) {
    this.paths = paths;
    const disk = options.cache === false ? undefined : new DiskCache(cacheFolder());
    this.resources = { compute: new Compute(options), disk };
  }

  async preview(options: OpenOptions, job: Job): Promise<Preview> {
    return previewOf(await this.sources(options, job), options, this.resources.compute.threads);
  }

  async open(options: OpenOptions, job: Job, download?: Download): Promise<Curation> {
    const asked = createDataset(await this.sources(options, job), options);
    const dataset = await settled(asked, download);
    return new Curation(
      dataset,
      await buildFeatures({ ...this.resources, job }, dataset),
      this.resources,
    );
  }

  close(): void {
    this.resources.compute.close();
  }

  private sources(options: OpenOptions, job: Job): Promise<Sources> {
    const { roles = [], labelled, onlyGivenInputs, scaling, encoder, unnest, ...reading } = options;
    // Several files are joined by their ids, so there a new id means reading them again.
    const isJoined = this.paths.length > 1 || reading.labelsFile !== undefined;
    const key = JSON.stringify([reading, roles.filter(({ role }) => isJoined && role === 'id')]);
    return this.shaped.get(`${key} ${unnest}`, job, async () => {
      const read = await this.read.get(key, job, () => readData(this.paths, options, job));
      return withCandidates(read, unnest, job);
    });
  }
}

/**
 * Opens one or more files that describe the same rows, or the word `sample`. The encoder `auto`,
 * or a Hugging Face id, is downloaded unless `download` is false.
 */
export async function openDataset(
  paths: string | string[],
  { download = true, ...options }: OpenOptions & EngineOptions & { download?: boolean } = {},
  job = new Job(),
): Promise<Curation> {
  const engine = new Engine([paths].flat(), options);
  try {
    return await engine.open(options, job, download ? { job } : undefined);
  } catch (error) {
    engine.close();
    return explainShortage(error);
  }
}
