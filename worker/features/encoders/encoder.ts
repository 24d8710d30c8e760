import { basename, resolve } from 'node:path';
import { NOT_DOWNLOADED } from '../../../protocol/dataset/encoders.ts';
import { InputError } from '../../../protocol/errors.ts';
import type { Work } from '../../compute/compute.ts';
import type { Embedding, Pictures } from '../embedding.ts';
import { ModelFolder } from './folder.ts';
import { findSnapshot } from './hub/cache.ts';
import { hubModelOf, nameOf, titleOf, type HubModel } from './names.ts';
import { pictureEmbedder } from './pictures.ts';
import { requireRuntime } from './runtime.ts';
import { readSides } from './sides.ts';
import { textEmbedder } from './texts.ts';

/** It has a function for each kind that it embeds. Vectors have length 1. */
export interface Encoder {
  name: string;
  /** Changes when the encoder's files or settings do; for cache keys. */
  stamp: string;
  embedTexts?(work: Work, texts: (string | null)[]): Promise<Embedding>;
  embedPictures?(work: Work, pictures: Pictures): Promise<Embedding>;
}

function openSnapshot(model: HubModel): Promise<ModelFolder> {
  const snapshot = findSnapshot(model);
  if (snapshot) return ModelFolder.open(snapshot.path, snapshot.commit);
  const size = model.entry ? ` (${model.entry.megabytes} MB)` : '';
  throw new InputError(
    `The encoder ${nameOf(model)}${size} ${NOT_DOWNLOADED}. ` +
      `Run: winnow encoders --download ${nameOf(model)}`,
  );
}

/**
 * Reads only settings, and never downloads. Weights and vocabulary are loaded on first use, so
 * damage in those is an `InputError` of the first embedding. `hasSmallPictures` is asked only if
 * the answer matters.
 */
export async function openEncoder(
  idOrFolder: string,
  hasSmallPictures: () => Promise<boolean> = async () => false,
): Promise<Encoder> {
  await requireRuntime();
  const model = hubModelOf(idOrFolder);
  const folder = await (model ? openSnapshot(model) : ModelFolder.open(resolve(idOrFolder)));
  const { texts, pictures } = await readSides(folder, {
    fast: model?.fast ?? false,
    side: model?.side,
    isSnapshot: model !== undefined,
    hasSmallPictures,
  });
  const files = [texts?.model, pictures?.model].filter((file) => file !== undefined);
  if (model?.side && pictures?.model.conversion?.config.model_type !== 'dinov2')
    throw new InputError(`${nameOf(model)}: only a DINOv2's input size can be chosen.`);
  const name = [
    model ? titleOf(model) : basename(folder.path),
    model && files.some(({ quantised }) => quantised) && 'in int8',
    model?.side && `at ${model.side} px`,
  ]
    .filter(Boolean)
    .join(' ');
  const stage = `Embedding with ${name}`;
  return {
    name,
    stamp: files.map(({ stamp }) => stamp).join(),
    ...(texts && { embedTexts: textEmbedder({ ...texts, pictures }, stage) }),
    ...(pictures && { embedPictures: pictureEmbedder(pictures, stage) }),
  };
}
