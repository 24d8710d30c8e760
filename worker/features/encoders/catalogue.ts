import { stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { dataFolder } from '../../compute/folders.ts';
import type { EncoderOffer } from '../../../protocol/encoders.ts';

export interface CatalogueEntry extends Omit<EncoderOffer, 'host' | 'installed'> {
  repository: string;
  /** A commit, so that an id means the same weights on every machine and in every recipe. */
  revision: string;
  files: string[];
}

export const catalogue: readonly CatalogueEntry[] = [
  {
    id: 'minilm',
    title: 'all-MiniLM-L6-v2',
    embeds: 'text',
    megabytes: 91,
    licence: 'Apache-2.0',
    repository: 'sentence-transformers/all-MiniLM-L6-v2',
    revision: '1110a243fdf4706b3f48f1d95db1a4f5529b4d41',
    files: [
      'config.json',
      'sentence_bert_config.json',
      '1_Pooling/config.json',
      'tokenizer_config.json',
      'tokenizer.json',
      'onnx/model.onnx',
    ],
  },
  {
    id: 'dinov2',
    title: 'DINOv2 small',
    embeds: 'image',
    megabytes: 89,
    licence: 'Apache-2.0',
    repository: 'onnx-community/dinov2-small',
    revision: '8b1f705a3a7f6f062f6bdd21986c1583d3ef105d',
    files: ['preprocessor_config.json', 'onnx/model.onnx'],
  },
];

export function catalogueEntry(id: string): CatalogueEntry | undefined {
  return catalogue.find((entry) => entry.id === id);
}

/** Without a closing slash. */
export function hubAddress(): string {
  return (process.env.HF_ENDPOINT || 'https://huggingface.co').replace(/\/+$/, '');
}

export function hubHost(): string {
  const address = hubAddress();
  return (URL.canParse(address) && new URL(address).host) || address;
}

/** An absolute path. An id wins over a folder of the same name, which `./minilm` still reaches. */
export function encoderFolder(idOrFolder: string): string {
  if (!catalogueEntry(idOrFolder)) return resolve(idOrFolder);
  return resolve(process.env.WINNOW_MODEL_DIR || join(dataFolder(), 'models'), idOrFolder);
}

export async function isInstalled({ id, files }: CatalogueEntry): Promise<boolean> {
  const found = await Promise.all(
    files.map((file) => stat(join(encoderFolder(id), file)).catch(() => undefined)),
  );
  return found.every((file) => file?.isFile());
}

/** Looks only at the disk. */
export function listEncoders(): Promise<EncoderOffer[]> {
  return Promise.all(
    catalogue.map(async (entry) => {
      const { repository, revision, files, ...offer } = entry;
      return { ...offer, host: hubHost(), installed: await isInstalled(entry) };
    }),
  );
}
