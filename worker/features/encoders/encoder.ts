import { basename } from 'node:path';
import { InputError } from '../../../protocol/errors.ts';
import type { Work } from '../../compute/compute.ts';
import type { Embedding, Pictures } from '../embedding.ts';
import { catalogueEntry, encoderFolder, isInstalled } from './catalogue.ts';
import { ModelFolder } from './folder.ts';
import { PREPROCESSOR, readPictureSettings } from './picture-settings.ts';
import { pictureEmbedder } from './pictures.ts';
import { readTextSettings } from './text-settings.ts';
import { textEmbedder } from './texts.ts';

const TOKENIZER = 'tokenizer.json';

/** It has a function for each kind that it embeds. Vectors have length 1. */
export interface Encoder {
  name: string;
  /** Changes when the encoder's files do; for cache keys. */
  stamp: string;
  embedTexts?(work: Work, texts: (string | null)[]): Promise<Embedding>;
  embedPictures?(work: Work, pictures: Pictures): Promise<Embedding>;
}

/**
 * Reads only settings, and never downloads. Weights and vocabulary are loaded on first use, so
 * damage in those is an `InputError` of the first embedding.
 */
export async function openEncoder(idOrFolder: string): Promise<Encoder> {
  const entry = catalogueEntry(idOrFolder);
  if (entry && !(await isInstalled(entry))) {
    throw new InputError(
      `The encoder ${entry.id} (${entry.megabytes} MB) has not been downloaded. ` +
        `Run: winnow encoders --download ${entry.id}`,
    );
  }
  const folder = await ModelFolder.open(encoderFolder(idOrFolder));
  const joint = (): ReturnType<ModelFolder['model']> => folder.model('model');
  const textModel = (await folder.model('text_model')) ?? (await joint());
  const pictureModel = (await folder.model('vision_model')) ?? (await joint());
  if (!textModel && !pictureModel) {
    throw new InputError(
      `${folder.path} has no model.onnx, text_model.onnx or vision_model.onnx, ` +
        'at its top or in onnx/. An encoder must be exported to ONNX.',
    );
  }

  const tokenizer = folder.find(TOKENIZER);
  const texts = textModel && tokenizer && (await readTextSettings(folder, textModel, tokenizer));
  const pictures =
    pictureModel && folder.find(PREPROCESSOR)
      ? await readPictureSettings(folder, pictureModel)
      : undefined;
  if (!texts && !pictures) {
    const missing = [
      textModel && `${TOKENIZER} for text`,
      pictureModel && `${PREPROCESSOR} for pictures`,
    ];
    throw new InputError(`${folder.path} has no ${missing.filter(Boolean).join(' and no ')}.`);
  }

  const name = entry?.title ?? basename(folder.path);
  const stage = `Embedding with ${name}`;
  return {
    name,
    stamp: folder.stamp,
    ...(texts && { embedTexts: textEmbedder({ ...texts, pictures }, stage) }),
    ...(pictures && { embedPictures: pictureEmbedder(pictures, stage) }),
  };
}
