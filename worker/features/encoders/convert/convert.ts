import { onnxModel } from '../../../compute/onnx-model.ts';
import type { ModelFile } from '../folder.ts';
import type { Conversion } from './conversion.ts';
import { Layers } from './layers.ts';
import { resnet } from './resnet.ts';
import { textTransformer } from './text-transformer.ts';
import { visionTransformer } from './vision-transformer.ts';
import { Weights } from './weights.ts';

/** The bytes of an ONNX model that computes what Transformers does with these weights. */
export async function convertModel(
  { path, quantised }: ModelFile,
  { config, crop }: Conversion,
): Promise<Uint8Array> {
  const layers = new Layers(await Weights.read(path), quantised);
  const pictureModel = config.model_type === 'resnet' ? resnet : visionTransformer;
  const output = crop ? pictureModel(layers, config, crop) : textTransformer(layers, config);
  return onnxModel(layers.graph.plan({ output }));
}
