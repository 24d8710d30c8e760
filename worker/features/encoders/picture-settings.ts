import { z } from 'zod';
import { InputError } from '../../../protocol/errors.ts';
import type { ModelFile, ModelFolder } from './folder.ts';

export const PREPROCESSOR = 'preprocessor_config.json';
/** By Pillow's filter number. Its box and Hamming filters are closest to linear. */
const KERNELS = ['nearest', 'lanczos3', 'linear', 'cubic', 'linear', 'linear'] as const;
/** From this size on, ConvNeXt's processor ignores `crop_pct` and squeezes the picture. */
const SQUEEZED_FROM = 384;

export interface Size {
  width: number;
  height: number;
}

export interface PictureSettings {
  model: ModelFile;
  /** A number is the length of the shorter side. */
  resize: Size | number | undefined;
  kernel: (typeof KERNELS)[number];
  /** What the model sees, cut from the centre of the resized picture. */
  crop: Size;
  /** A byte of channel c becomes `byte * gains[c] + offsets[c]`. */
  gains: number[];
  offsets: number[];
  /** In order of preference. */
  outputs: string[];
}

const side = z.number().int().min(1).max(4096);
const exact = z.object({ width: side, height: side });
const step = z.boolean().nullish();
const perChannel = (value: z.ZodNumber): z.ZodType<number | number[] | null | undefined> =>
  z.union([value, z.array(value).length(3)]).nullish();

const schema = z.object({
  do_resize: step,
  size: z.union([side, exact, z.object({ shortest_edge: side })]).nullish(),
  resample: z.number().int().min(0).max(5).nullish(),
  do_center_crop: step,
  crop_size: z.union([side, exact]).nullish(),
  crop_pct: z.number().min(0.1).max(1).nullish(),
  do_rescale: step,
  rescale_factor: z.number().positive().nullish(),
  do_normalize: step,
  image_mean: perChannel(z.number()),
  image_std: perChannel(z.number().positive()),
});

type Preprocessor = z.infer<typeof schema>;

function asSize(size: Size | number): Size {
  return typeof size === 'number' ? { width: size, height: size } : size;
}

function geometry(config: Preprocessor): Pick<PictureSettings, 'resize' | 'crop'> | undefined {
  const size = (config.do_resize !== false && config.size) || undefined;
  const crop = (config.do_center_crop !== false && config.crop_size) || undefined;
  const resize = typeof size === 'object' && 'shortest_edge' in size ? size.shortest_edge : size;
  if (crop) return { resize, crop: asSize(crop) };
  if (!resize) return undefined;
  if (config.crop_pct && typeof resize === 'number') {
    const padded = resize < SQUEEZED_FROM ? Math.floor(resize / config.crop_pct) : asSize(resize);
    return { resize: padded, crop: asSize(resize) };
  }
  // In older files a bare number means a square, unless a crop follows.
  return { resize: typeof size === 'number' ? asSize(size) : resize, crop: asSize(resize) };
}

function channels(value: number | number[]): number[] {
  return Array.isArray(value) ? value : [value, value, value];
}

export async function readPictureSettings(
  folder: ModelFolder,
  model: ModelFile,
): Promise<PictureSettings> {
  const config = await folder.settings(PREPROCESSOR, schema);
  const shape = geometry(config);
  if (!shape) throw new InputError(`${folder.find(PREPROCESSOR)} gives no size for pictures.`);
  const factor = config.do_rescale === false ? 1 : (config.rescale_factor ?? 1 / 255);
  const means = channels(config.do_normalize === false ? 0 : (config.image_mean ?? 0.5));
  const deviations = channels(config.do_normalize === false ? 1 : (config.image_std ?? 0.5));
  const kind = await folder.settings('config.json', z.object({ model_type: z.string().nullish() }));
  // ViT's pooler is a layer that most checkpoints never trained; DINOv2's is the class token.
  const untrainedPooler = ['vit', 'deit'].includes(kind.model_type ?? '');
  const pooled = ['pooler_output', 'last_hidden_state'];
  return {
    model,
    ...shape,
    kernel: KERNELS[config.resample ?? 2],
    gains: deviations.map((deviation) => factor / deviation),
    offsets: deviations.map((deviation, channel) => -means[channel] / deviation),
    outputs: ['image_embeds', ...(untrainedPooler ? pooled.reverse() : pooled)],
  };
}
