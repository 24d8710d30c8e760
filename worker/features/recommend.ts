import {
  AUTO,
  FAST,
  NOT_DOWNLOADED,
  type Recommendation,
} from '../../protocol/dataset/encoders.ts';
import { InputError } from '../../protocol/errors.ts';
import type { Job } from '../compute/job.ts';
import { needsEmbedding, type Dataset } from '../dataset/dataset.ts';
import { catalogue, catalogueEntry, type CatalogueEntry } from './encoders/catalogue.ts';
import { findSnapshot } from './encoders/hub/cache.ts';
import { offlineVariable } from './encoders/hub/settings.ts';
import { downloadEncoder } from './encoders/install.ts';
import { needsMultilingual } from './encoders/language.ts';
import { hubModelOf, nameOf } from './encoders/names.ts';
import { runtimeProblem } from './encoders/runtime.ts';
import { sampledPictureSizes, sampledTexts } from './samples.ts';

/** A box's crop is embedded as a small picture, whatever its size. */
const CROP = { width: 64, height: 64 };

/** Leave to fetch what `auto` or a Hugging Face id stands for. */
export interface Download {
  job: Job;
  /** Whether a catalogue id is fetched too. On the command line it names what was downloaded. */
  catalogue?: boolean;
}

async function suitedEntry(dataset: Dataset): Promise<CatalogueEntry> {
  const isText = needsEmbedding(dataset) === 'text';
  const isMultilingual = isText && (await needsMultilingual(sampledTexts(dataset)));
  return catalogueEntry(
    isMultilingual ? 'multilingual' : isText ? 'minilm' : 'dinov2',
  ) as CatalogueEntry;
}

function isOnDisk(name: string): boolean {
  const model = hubModelOf(name);
  return model !== undefined && findSnapshot(model) !== undefined;
}

/** For a dataset of text or pictures. It asks no server. */
export async function recommendEncoder(dataset: Dataset, threads: number): Promise<Recommendation> {
  const { id, embeds } = await suitedEntry(dataset);
  const offline = offlineVariable();
  const recommendation: Recommendation = {
    id,
    seconds: {},
    unsuited: catalogue.filter((entry) => entry.embeds !== embeds).map((entry) => entry.id),
    cannotRun: await runtimeProblem(),
    cannotDownload: offline && `The encoder cannot be downloaded while ${offline} is set.`,
  };
  if (recommendation.cannotRun) return recommendation;
  const { estimatedSeconds, pictureOperations, textOperations } =
    await import('./encoders/estimate.ts');
  const sizes = embeds === 'image' && (await sampledPictureSizes(dataset));
  const boxes = (dataset.task === 'detection' && dataset.sources.boxes?.starts.at(-1)) || 0;
  for (const entry of catalogue.filter((each) => each.embeds === embeds)) {
    const operations = sizes
      ? pictureOperations(entry, sizes)
      : textOperations(entry, sampledTexts(dataset));
    const seconds = estimatedSeconds(operations, dataset.sources.rowCount, threads);
    const ofBoxes = boxes && estimatedSeconds(pictureOperations(entry, [CROP]), boxes, threads);
    recommendation.seconds[entry.id] = seconds + ofBoxes;
  }
  return recommendation;
}

/** The fast form of the encoder that suits the data, or the built-in features and the reason. */
async function settleAuto(dataset: Dataset, download?: Job): Promise<Dataset> {
  const using = (encoder: string | undefined, ...warnings: string[]): Dataset => ({
    ...dataset,
    options: { ...dataset.options, encoder },
    warnings: [...dataset.warnings, ...warnings],
  });
  if (!needsEmbedding(dataset)) return using(undefined);
  const { id, title } = await suitedEntry(dataset);
  let problem = await runtimeProblem();
  if (problem) return using(undefined, `${problem} The built-in features are used.`);
  try {
    if (download) await downloadEncoder(id + FAST, download);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problem = error.message;
  }
  const present = [id + FAST, id].find(isOnDisk);
  if (present) return using(present);
  problem ??= `${title} ${NOT_DOWNLOADED}.`;
  return using(undefined, `${problem} The built-in features are used.`);
}

/**
 * The dataset with its encoder under the name that always means the same weights, which is what
 * recipes and projects record. Without `download`, it looks only at the disk.
 */
export async function withSettledEncoder(dataset: Dataset, download?: Download): Promise<Dataset> {
  const { encoder: wanted = '' } = dataset.options;
  if (wanted === AUTO) return settleAuto(dataset, download?.job);
  const model = hubModelOf(wanted);
  if (!model || !needsEmbedding(dataset) || (model.entry && !download?.catalogue)) return dataset;
  const encoder = download
    ? await downloadEncoder(wanted, download.job)
    : nameOf({ ...model, revision: findSnapshot(model)?.commit ?? model.revision });
  return { ...dataset, options: { ...dataset.options, encoder } };
}
