import type { Activation } from './transformer.ts';

/** The model types whose weights Winnow can run without an ONNX export. */
export const architectures = {
  bert: 'text',
  distilbert: 'text',
  roberta: 'text',
  'xlm-roberta': 'text',
  camembert: 'text',
  mpnet: 'text',
  dinov2: 'image',
  vit: 'image',
  resnet: 'image',
} as const;

export type Architecture = keyof typeof architectures;

/** What `config.json` says of a model, under one name for each fact. */
export interface ModelConfig {
  model_type: Architecture;
  layers: number;
  heads: number;
  width: number;
  epsilon: number;
  activation: Activation;
  /** RoBERTa and MPNet count positions from after the padding token's id. */
  firstPosition: number;
  depths: number[];
  layer_type: string;
  downsample_in_first_stage: boolean;
  downsample_in_bottleneck: boolean;
}

/** How a safetensors checkpoint becomes a graph. */
export interface Conversion {
  config: ModelConfig;
  /** For a picture model, the size of its input. */
  crop?: { width: number; height: number };
}
