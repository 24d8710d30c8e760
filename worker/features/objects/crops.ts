/** Cuts boxes out of their pictures, as those are shown: upright, whatever their EXIF says. */
import { InputError } from '../../../protocol/errors.ts';
import type { Job } from '../../compute/job.ts';
import { boxAt, type Boxes } from '../../dataset/boxes/boxes.ts';
import { pictureDigests } from '../../dataset/keys/pictures.ts';
import type { ImageColumn } from '../../formats/table.ts';
import type { Picture, Pictures, Pixels } from '../embedding.ts';
import { openPicture, pictureFault } from '../images/decode.ts';
import { boxFault, regionOf, type Region } from './regions.ts';

/** The boxes of a dataset, and the pictures that they lie in. */
export interface BoxedPictures {
  pictures: ImageColumn;
  boxes: Boxes;
  /** For each box, its picture's source row. */
  pictureOf: Int32Array;
}

/** No embedder sees more of a crop than this many pixels a side. */
const USEFUL_SIDE = 256;

/** By how many times the picture can be shrunk, as a power of 2, at no loss to any of its crops. */
function shrinkage({ boxes }: BoxedPictures, picture: number): number {
  const size = { width: boxes.sizes[2 * picture], height: boxes.sizes[2 * picture + 1] };
  let least = Math.min(size.width, size.height);
  for (let box = boxes.starts[picture]; box < boxes.starts[picture + 1]; box++) {
    if (boxFault(boxAt(boxes, box))) continue;
    const { width, height } = regionOf(boxAt(boxes, box), size);
    least = Math.min(least, width, height);
  }
  return least >= 2 * USEFUL_SIDE ? 2 ** Math.floor(Math.log2(least / USEFUL_SIDE)) : 1;
}

/** What `use` makes of a picture's file. Rejects with just the cause. */
async function fromFile<Made>(
  { pictures }: BoxedPictures,
  picture: number,
  use: (file: Picture) => Promise<Made>,
): Promise<Made> {
  const file = await pictures.read(picture);
  return use(file).catch((error: unknown) => {
    throw new InputError(pictureFault(error, file));
  });
}

/** The picture, no larger than its crops need. */
export function decoded(source: BoxedPictures, picture: number): Promise<Pixels> {
  return fromFile(source, picture, async (file) => {
    const [pipeline, factor] = [await openPicture(file), shrinkage(source, picture)];
    if (factor > 1)
      pipeline.resize(Math.ceil((await pipeline.metadata()).autoOrient.width / factor));
    const { data, info } = await pipeline.raw().toBuffer({ resolveWithObject: true });
    return { data, width: info.width, height: info.height, channels: 3 };
  });
}

function cut(whole: Pixels, { left, top, width, height }: Region): Pixels {
  const data = new Uint8Array(3 * width * height);
  for (let line = 0; line < height; line++) {
    const from = 3 * ((top + line) * whole.width + left);
    data.set(whole.data.subarray(from, from + 3 * width), 3 * line * width);
  }
  return { data, width, height, channels: 3 };
}

/**
 * The crops of the `wanted` boxes, each to be loaded once. A picture is decoded for the first of
 * its boxes and let go after the last, so those should stand together.
 */
export function cropsOf(source: BoxedPictures, wanted: ArrayLike<number>): Pictures {
  const held = new Map<number, { unread: number; pixels?: Promise<Pixels> }>();
  for (let at = 0; at < wanted.length; at++) {
    const picture = source.pictureOf[wanted[at]];
    held.set(picture, { unread: (held.get(picture)?.unread ?? 0) + 1 });
  }
  return {
    count: wanted.length,
    areCrops: true,
    async load(at) {
      const [box, picture] = [wanted[at], source.pictureOf[wanted[at]]];
      const entry = held.get(picture) ?? { unread: 1 };
      if (--entry.unread === 0) held.delete(picture);
      const whole = await (entry.pixels ??= decoded(source, picture));
      return cut(whole, regionOf(boxAt(source.boxes, box), whole));
    },
  };
}

/** One crop at its full resolution, as a PNG file. */
export async function cropFile(source: BoxedPictures, box: number): Promise<Uint8Array> {
  const fault = boxFault(boxAt(source.boxes, box));
  if (fault) throw new InputError(fault);
  return fromFile(source, source.pictureOf[box], async (file) => {
    const pipeline = await openPicture(file);
    const region = regionOf(boxAt(source.boxes, box), (await pipeline.metadata()).autoOrient);
    return pipeline.extract(region).png({ compressionLevel: 1 }).toBuffer();
  });
}

/** Changes whenever a crop does, given something that changes whenever its picture does. */
function identifier(source: BoxedPictures): (box: number, ofPicture: string) => string {
  const factors = new Map<number, number>();
  return (box, ofPicture) => {
    const picture = source.pictureOf[box];
    if (!factors.has(picture)) factors.set(picture, shrinkage(source, picture));
    const edges = source.boxes.edges.subarray(4 * box, 4 * box + 4);
    return `${ofPicture} ${factors.get(picture)} ${edges.join()}`;
  };
}

/** From each picture's stamp, which is asked for once. Classes play no part. */
export function cropStamps(source: BoxedPictures, wanted: ArrayLike<number>): Promise<string[]> {
  const [identify, stamps] = [identifier(source), new Map<number, Promise<string>>()];
  return Promise.all(
    Array.from(wanted, async (box) => {
      const picture = source.pictureOf[box];
      const stamp = stamps.get(picture) ?? source.pictures.stamp(picture);
      stamps.set(picture, stamp);
      return identify(box, await stamp);
    }),
  );
}

/** The same for the same part of the same picture, whatever its file is called. */
export async function cropDigests(
  source: BoxedPictures,
  job: Job,
): Promise<(box: number) => string> {
  const [identify, files] = [identifier(source), await pictureDigests(source.pictures, job)];
  return (box) => identify(box, files[source.pictureOf[box]]);
}
