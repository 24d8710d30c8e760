import type { EncoderOffer } from '../../../protocol/dataset/encoders.ts';

/** A model that Winnow offers by a short id. */
export interface ListedModel extends Omit<EncoderOffer, 'embeds' | 'host' | 'installed'> {
  repository: string;
  /** A commit, so that an id means the same weights on every machine and in every recipe. */
  revision: string;
  files: string[];
}

export interface CatalogueEntry extends ListedModel, Pick<EncoderOffer, 'embeds'> {
  /** The size of its transformer, from which its cost is estimated. */
  layers: number;
  width: number;
}

const sentenceFiles = [
  'config.json',
  'sentence_bert_config.json',
  '1_Pooling/config.json',
  'tokenizer_config.json',
  'tokenizer.json',
  'model.safetensors',
];

const pictureFiles = ['config.json', 'preprocessor_config.json', 'model.safetensors'];

export const catalogue: readonly CatalogueEntry[] = [
  {
    id: 'minilm',
    title: 'all-MiniLM-L6-v2',
    embeds: 'text',
    megabytes: 91,
    licence: 'Apache-2.0',
    repository: 'sentence-transformers/all-MiniLM-L6-v2',
    revision: '1110a243fdf4706b3f48f1d95db1a4f5529b4d41',
    files: sentenceFiles,
    layers: 6,
    width: 384,
  },
  {
    id: 'dinov2',
    title: 'DINOv2 small',
    embeds: 'image',
    megabytes: 88,
    licence: 'Apache-2.0',
    repository: 'facebook/dinov2-small',
    revision: 'ed25f3a31f01632728cabb09d1542f84ab7b0056',
    files: pictureFiles,
    layers: 12,
    width: 384,
  },
  {
    id: 'dinov2-base',
    title: 'DINOv2 base',
    embeds: 'image',
    megabytes: 346,
    licence: 'Apache-2.0',
    merit: 'more accurate, slower',
    repository: 'facebook/dinov2-base',
    revision: 'f9e44c814b77203eaa57a6bdbbd535f21ede1415',
    files: pictureFiles,
    layers: 12,
    width: 768,
  },
  {
    id: 'multilingual',
    title: 'Multilingual MiniLM-L12-v2',
    embeds: 'text',
    megabytes: 480,
    licence: 'Apache-2.0',
    repository: 'sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2',
    revision: 'e8f8c211226b894fcb81acc59f3b34ba3efd5f42',
    files: sentenceFiles,
    layers: 12,
    width: 384,
  },
];

export function catalogueEntry(id: string): CatalogueEntry | undefined {
  return catalogue.find((entry) => entry.id === id);
}
