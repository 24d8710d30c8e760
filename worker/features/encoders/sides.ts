import { InputError, UsageError } from '../../../protocol/errors.ts';
import { cannotConvert, readConvertibleConfig } from './convert/config.ts';
import { architectures, type Conversion, type ModelConfig } from './convert/conversion.ts';
import type { ModelFile, ModelFolder } from './folder.ts';
import { WEIGHTS } from './model-files.ts';
import { PREPROCESSOR, readPictureSettings, type PictureSettings } from './picture-settings.ts';
import { PATCH_SIDE, sideForSmallPictures } from './small-pictures.ts';
import { readTextSettings, type TextSettings } from './text-settings.ts';

const TOKENIZER = 'tokenizer.json';
/** An ONNX file is one protobuf message, which holds at most 2 GiB. */
const MOST_GRAPH_BYTES = 2e9;
/** The largest size that DINOv2 was trained at. */
const MOST_SIDE = 518;

/** What a model needs for each kind that it embeds. */
export interface Sides {
  texts?: TextSettings;
  pictures?: PictureSettings;
}

export interface SideOptions {
  fast: boolean;
  side: number | undefined;
  /** The Hub's cache is shared, so there the safetensors are taken where both forms are. */
  isSnapshot: boolean;
  hasSmallPictures: () => Promise<boolean>;
}

async function graphSides(folder: ModelFolder, fast: boolean): Promise<Sides | undefined> {
  const joint = (): Promise<ModelFile | undefined> => folder.graph('model', fast);
  const textModel = (await folder.graph('text_model', fast)) ?? (await joint());
  const pictureModel = (await folder.graph('vision_model', fast)) ?? (await joint());
  if (!textModel && !pictureModel) return undefined;

  const tokenizer = folder.find(TOKENIZER);
  const texts =
    textModel && tokenizer ? await readTextSettings(folder, textModel, tokenizer) : undefined;
  const pictures =
    pictureModel && folder.find(PREPROCESSOR)
      ? await readPictureSettings(folder, pictureModel)
      : undefined;
  if (texts || pictures) return { texts, pictures };
  const missing = [
    textModel && `${TOKENIZER} for text`,
    pictureModel && `${PREPROCESSOR} for pictures`,
  ];
  throw new InputError(`${folder.path} has no ${missing.filter(Boolean).join(' and no ')}.`);
}

function converted(weights: ModelFile, conversion: Conversion, fast: boolean): ModelFile {
  // Only matrix products are quantised, and a ResNet has none.
  const quantised = fast && conversion.config.model_type !== 'resnet';
  const bytes = quantised ? weights.bytes / 4 : weights.bytes;
  if (bytes > MOST_GRAPH_BYTES) throw cannotConvert(weights.path, 'they are over 2 GB');
  const stamp = JSON.stringify([weights.stamp, quantised && 'int8 by token', conversion.crop]);
  return { ...weights, bytes, quantised, stamp, conversion };
}

/** The side at which a DINOv2 sees each whole picture, where it is not to crop as it usually does. */
async function wholeSide(
  { fast, side, hasSmallPictures }: SideOptions,
  { width }: ModelConfig,
): Promise<number | undefined> {
  if (side && (side % PATCH_SIDE !== 0 || side > MOST_SIDE)) {
    throw new UsageError(
      `DINOv2's input size must be a multiple of ${PATCH_SIDE} up to ${MOST_SIDE}, not ${side}px.`,
    );
  }
  return side ?? (fast && (await hasSmallPictures()) ? sideForSmallPictures(width) : undefined);
}

async function weightSides(folder: ModelFolder, options: SideOptions): Promise<Sides | undefined> {
  const weights = await folder.weights();
  if (!weights) return undefined;
  const { fast } = options;
  const config = await readConvertibleConfig(folder, folder.path);
  const tokenizer = architectures[config.model_type] === 'text' && folder.find(TOKENIZER);
  if (tokenizer) {
    return {
      texts: await readTextSettings(folder, converted(weights, { config }, fast), tokenizer),
    };
  }

  let pictures = await readPictureSettings(folder, weights);
  const side = config.model_type === 'dinov2' && (await wholeSide(options, config));
  if (side) {
    const whole = { width: side, height: side };
    pictures = { ...pictures, resize: whole, crop: whole };
  }
  const model = converted(weights, { config, crop: pictures.crop }, fast);
  return { pictures: { ...pictures, model } };
}

/** From a folder's ONNX graphs, or else from its safetensors. */
export async function readSides(folder: ModelFolder, options: SideOptions): Promise<Sides> {
  const graphs = (): Promise<Sides | undefined> => graphSides(folder, options.fast);
  const weights = (): Promise<Sides | undefined> => weightSides(folder, options);
  const sides = options.isSnapshot
    ? ((await weights().catch(
        async (error: unknown) => (await graphs()) ?? Promise.reject(error),
      )) ?? (await graphs()))
    : ((await graphs()) ?? (await weights()));
  if (sides) return sides;
  throw new InputError(
    `${folder.path} has no model.onnx, text_model.onnx or vision_model.onnx, ` +
      `at its top or in onnx/, and no ${WEIGHTS}.`,
  );
}
