import { isDeepStrictEqual } from 'node:util';
import type { EngineOptions } from '../protocol/calls/calls.ts';
import type { OpenOptions, Preview } from '../protocol/dataset/dataset.ts';
import { UsageError } from '../protocol/errors.ts';
import { Compute } from './compute/compute.ts';
import { DiskCache } from './compute/disk-cache.ts';
import { cacheFolder } from './compute/folders.ts';
import { Job } from './compute/job.ts';
import { Memo } from './compute/memo.ts';
import { createDataset } from './dataset/dataset.ts';
import { withCandidates } from './dataset/nesting/unnest.ts';
import { readData } from './dataset/sources/sample.ts';
import type { Sources } from './dataset/sources/sources.ts';
import { Trainers } from './evaluate/trainer/trainers.ts';
import { buildFeatures } from './features/features.ts';
import { settled } from './features/plan.ts';
import type { Download } from './features/recommend.ts';
import { Inputs } from './inputs.ts';
import { ObjectSession } from './object-session.ts';
import { previewOf } from './preview.ts';
import { Session, type Resources } from './session.ts';

/** One dataset's files, which are read once however often their roles change. */
export class Engine {
  readonly inputs = new Inputs();
  readonly trainers = new Trainers();
  private readonly paths: string[];
  private readonly resources: Resources;
  private readonly embedText: boolean;
  private readonly read = new Memo<Sources>(1);
  private readonly shaped = new Memo<Sources>(1);
  private opened: Session | undefined;
  private prepared: Session | undefined;
  /** The way of reading the files that has found no boxes, and so suits every task. */
  private boxless: string | undefined;
  /** The one that has passed over boxes, since something else gives the labels. */
  private passingBoxes: string | undefined;
  private objectView: ObjectSession | undefined;

  constructor(paths: string[], options: EngineOptions) {
    this.paths = paths;
    this.embedText = options.embedText !== false;
    const disk = options.cache === false ? undefined : new DiskCache(cacheFolder());
    this.resources = { compute: new Compute(options), disk };
  }

  get session(): Session {
    if (!this.opened) throw new UsageError('The dataset has not been opened.');
    return this.opened;
  }

  /** For detection: the open dataset with a row for each box. */
  get objects(): Session {
    const { session } = this;
    if (this.objectView?.pictures !== session) this.objectView = new ObjectSession(session);
    return this.objectView;
  }

  async preview(options: OpenOptions, job: Job): Promise<Preview> {
    return previewOf(await this.sources(options, job), options, this.resources.compute.threads);
  }

  /** Does the slow part of `open`, and leaves the open dataset as it is. */
  async prepare(options: OpenOptions, job: Job, download?: Download): Promise<Session> {
    return (this.prepared = await this.build(options, job, download));
  }

  async open(options: OpenOptions, job: Job, download?: Download): Promise<Session> {
    const { prepared } = this;
    this.prepared = undefined;
    const isReady = prepared && isDeepStrictEqual(prepared.dataset.options, options);
    return (this.opened = isReady ? prepared : await this.build(options, job, download));
  }

  close(): void {
    this.trainers.close();
    this.resources.compute.close();
  }

  private async build(options: OpenOptions, job: Job, download?: Download): Promise<Session> {
    const asked = createDataset(await this.sources(options, job), options);
    const dataset = await settled(asked, download);
    const work = { ...this.resources, job };
    let features = await buildFeatures(work, dataset, this.embedText);
    if (dataset.task === 'detection') {
      const { detectionFeatures } = await import('./features/objects/detection.ts');
      features = await detectionFeatures(work, dataset, features);
    }
    return new Session(dataset, features, this.resources);
  }

  private sources(options: OpenOptions, job: Job): Promise<Sources> {
    const { roles = [], labelled, onlyGivenInputs, scaling, encoder, unnest, ...reading } = options;
    // Several files are joined by their ids, so there a new id means reading them again.
    const isJoined = this.paths.length > 1 || reading.labelsFile !== undefined;
    const { task, emptyLabels, ...ofFiles } = reading;
    const files = JSON.stringify([ofFiles, roles.filter(({ role }) => isJoined && role === 'id')]);
    // Under another task than detection, annotations are not read as boxes.
    const skipsBoxes = task !== undefined && task !== 'detection' && files !== this.boxless;
    const key = `${files} ${skipsBoxes} ${task === 'detection' && files === this.passingBoxes}`;
    return this.shaped.get(`${key} ${unnest}`, job, async () => {
      const read = await this.read.get(key, job, () => readData(this.paths, options, job));
      if (!skipsBoxes && !read.boxes) this.boxless = files;
      if (read.hasUnreadBoxes) this.passingBoxes = files;
      return withCandidates(read, unnest, job);
    });
  }
}
