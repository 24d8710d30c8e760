import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  jointGraph,
  pictureGraph,
  SIDE,
  specialTokens,
  textGraph,
  vocabulary,
} from './tiny-graphs.fixture.ts';
import { onnxFiles } from './tiny-onnx.fixture.ts';

export type ModelFiles = Record<string, Uint8Array | string>;

export const MEANS = [0.485, 0.456, 0.406];
export const DEVIATIONS = [0.229, 0.224, 0.225];

function tokenizerFiles(): ModelFiles {
  const special = (id: string): object => ({ SpecialToken: { id, type_id: 0 } });
  return {
    'tokenizer_config.json': JSON.stringify({ model_max_length: 512, pad_token: '[PAD]' }),
    'tokenizer.json': JSON.stringify({
      added_tokens: specialTokens.map((content, id) => ({ id, content, special: true })),
      normalizer: { type: 'BertNormalizer', clean_text: true, lowercase: true },
      pre_tokenizer: { type: 'BertPreTokenizer' },
      post_processor: {
        type: 'TemplateProcessing',
        single: [special('[CLS]'), { Sequence: { id: 'A', type_id: 0 } }, special('[SEP]')],
      },
      decoder: null,
      model: {
        type: 'WordPiece',
        unk_token: '[UNK]',
        continuing_subword_prefix: '##',
        vocab: Object.fromEntries(vocabulary.map((token, id) => [token, id])),
      },
    }),
  };
}

/** Resizes the shorter side to 12, then cuts out the middle 8 × 8. */
export function preprocessor(changes: object = {}): ModelFiles {
  return {
    'preprocessor_config.json': JSON.stringify({
      do_resize: true,
      size: { shortest_edge: 12 },
      resample: 3,
      do_center_crop: true,
      crop_size: { height: SIDE, width: SIDE },
      do_rescale: true,
      rescale_factor: 1 / 255,
      do_normalize: true,
      image_mean: MEANS,
      image_std: DEVIATIONS,
      ...changes,
    }),
  };
}

export function tinyMiniLm(): ModelFiles {
  return {
    'config.json': JSON.stringify({ model_type: 'bert', max_position_embeddings: 512 }),
    'sentence_bert_config.json': JSON.stringify({ max_seq_length: 256, do_lower_case: false }),
    '1_Pooling/config.json': JSON.stringify({ pooling_mode_mean_tokens: true }),
    ...tokenizerFiles(),
    ...onnxFiles('onnx/model.onnx', textGraph()),
  };
}

export function tinyDinov2(): ModelFiles {
  return {
    'config.json': JSON.stringify({ model_type: 'dinov2' }),
    ...preprocessor(),
    ...onnxFiles('onnx/model.onnx', pictureGraph(['last_hidden_state'])),
  };
}

/** CLIP's files, inputs and outputs; the tokenizer is the WordPiece one of `tinyMiniLm`. */
export function tinyClip({ joint = false } = {}): ModelFiles {
  const text = textGraph({ inputs: ['input_ids'], summed: 'text_embeds' });
  const config = { model_type: 'clip', text_config: { max_position_embeddings: 77 } };
  return {
    'config.json': JSON.stringify(config),
    ...tokenizerFiles(),
    ...preprocessor(),
    ...(joint
      ? onnxFiles('model.onnx', jointGraph())
      : {
          ...onnxFiles('onnx/text_model.onnx', text),
          ...onnxFiles('onnx/vision_model.onnx', pictureGraph(['image_embeds'])),
        }),
  };
}

/** Gives `folder` back. */
export function writeModel(folder: string, files: ModelFiles): string {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
