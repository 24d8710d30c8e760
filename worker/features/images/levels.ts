import type { Metadata, Sharp } from 'sharp';

/** A picture's levels are judged on at most this many pixels a side, picked and not averaged. */
const SAMPLED_SIDE = 256;
/** Sensors of 8 to 14 bits are saved in 16 as they are. */
const SENSOR_WHITES = [8, 10, 12, 14, 16].map((bits) => 2 ** bits - 1);
/** A picture that spans less of its scale than this would be left with under 16 levels. */
const NARROWEST_SPAN = 1 / 16;
/** Of 255. A drawing whose mean is lighter than this all but vanishes on white. */
const LIGHTEST_ON_WHITE = 224;

type Range = [black: number, white: number];

/** The values to show as black and white, for samples of over 8 bits between `low` and `high`. */
export function displayRange(low: number, high: number, whites = SENSOR_WHITES): Range {
  const white = whites.find((each) => high <= each) ?? high;
  const needsStretch = low < 0 || (white > 255 && high - low < NARROWEST_SPAN * white);
  return needsStretch && high > low ? [low, high] : [0, Math.max(white, 1)];
}

function sampled(file: Sharp): Sharp {
  const options = { fit: 'fill', kernel: 'nearest', withoutEnlargement: true } as const;
  return file.clone().resize(SAMPLED_SIDE, SAMPLED_SIDE, options);
}

async function rangeOf(file: Sharp, { space, depth }: Metadata): Promise<Range> {
  const bytes = await sampled(file)
    .toColourspace(space)
    .removeAlpha()
    .raw({ depth: 'float' })
    .toBuffer();
  let [low, high] = [Infinity, -Infinity];
  for (const value of new Float32Array(new Uint8Array(bytes).buffer)) {
    if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  const isFractional = depth === 'float' || depth === 'double';
  return displayRange(low, high, isFractional ? [1, ...SENSOR_WHITES] : SENSOR_WHITES);
}

async function isDrawnInWhite(file: Sharp): Promise<boolean> {
  const rgba = await sampled(file).toColourspace('srgb').raw().toBuffer();
  let [lightness, opacity] = [0, 0];
  for (let at = 0; at < rgba.length; at += 4) {
    lightness += rgba[at + 3] * Math.min(rgba[at], rgba[at + 1], rgba[at + 2]);
    opacity += rgba[at + 3];
  }
  return lightness > LIGHTEST_ON_WHITE * opacity;
}

/**
 * Keeps what a picture shows from being lost on the way to 8 opaque bits. Transparency is flattened
 * on white, or on black under a white drawing; deeper samples are scaled by the bits that they use.
 */
export async function madeVisible(file: Sharp): Promise<Sharp> {
  const metadata = await file.metadata();
  const { hasAlpha, depth, space } = metadata;
  const background = hasAlpha && (await isDrawnInWhite(file)) ? 'black' : 'white';
  // libvips takes these spaces to run up to 65,535, and the plain ones up to 255.
  const full = { grey16: 0xffff, rgb16: 0xffff, 'b-w': 0xff, srgb: 0xff }[space as string];
  if (depth === 'uchar' || !full) return file.flatten({ background });
  const [black, white] = await rangeOf(file, metadata);
  const gain = full / (white - black);
  return file.flatten({ background }).linear(gain, -gain * black);
}
