/** Turns the pixels of annotations into shares of each picture as it is shown. */
import { counted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { pictureHeader, type PictureHeader } from '../../formats/picture-header.ts';
import type { FolderFile } from '../sources/folder.ts';
import type { AnnotatedPicture } from './annotated.ts';
import { readEach } from './files.ts';
import { spread } from './signs.ts';

/** A larger dataset has this many of its pictures' headers read, and all only if one is amiss. */
const CHECKED_PICTURES = 1000;
/** How far two ratios of sides may differ, from rounding, in a picture that was only resized. */
const SAME_SHAPE = 0.02;

/** What an annotation's pixels are counted in, and how that has to be turned to stand upright. */
type Frame = PictureHeader;

export async function headerOf(file: FolderFile | undefined): Promise<PictureHeader | undefined> {
  try {
    const head = (await file?.source())?.head;
    return (
      file && head && ((await pictureHeader(head)) ?? (await pictureHeader(await file.read())))
    );
  } catch {
    // A picture that cannot be read is reported when it is needed.
    return undefined;
  }
}

export function shownSize({ width, height, orientation }: Frame): [number, number] {
  return orientation >= 5 ? [height, width] : [width, height];
}

function hasShape({ width, height }: AnnotatedPicture, [across, down]: number[]): boolean {
  return Math.abs((width * down) / (height * across) - 1) < SAME_SHAPE;
}

function fits({ edges }: AnnotatedPicture, size: number[]): boolean {
  return edges.every((edge, at) => edge <= size[at % 2] + 1);
}

/** Whether it was annotated as it is stored, not as it is shown. Undefined where sizes cannot tell. */
function isAsStored(
  picture: AnnotatedPicture,
  header: PictureHeader | undefined,
): boolean | undefined {
  if (!header || header.orientation < 5) return undefined;
  const [stored, shown] = [[header.width, header.height], shownSize(header)];
  const tests = picture.width * picture.height > 0 ? [fits, hasShape] : [fits];
  const telling = tests.find((test) => test(picture, stored) !== test(picture, shown));
  return telling?.(picture, stored);
}

function frameOf(
  picture: AnnotatedPicture,
  header: PictureHeader | undefined,
  asStored: boolean,
): Frame {
  const { width, height } = picture;
  if (!header) return { width, height, orientation: 1 };
  const orientation = asStored ? header.orientation : 1;
  const own = asStored ? [header.width, header.height] : shownSize(header);
  // A stated size holds for a picture that has been resized since, and where the boxes need it.
  const holds =
    width * height > 0 &&
    (hasShape(picture, own) || (!fits(picture, own) && fits(picture, [width, height])));
  return holds ? { width, height, orientation } : { width: own[0], height: own[1], orientation };
}

/** A box keeps its edges' order, so that one with its left beyond its right stays empty. */
function upright([left, top, right, bottom]: number[], orientation: number): number[] {
  if (orientation >= 5) [left, top, right, bottom] = [top, left, bottom, right];
  if ([2, 3, 6, 7].includes(orientation)) [left, right] = [1 - right, 1 - left];
  if ([3, 4, 7, 8].includes(orientation)) [top, bottom] = [1 - bottom, 1 - top];
  return [left, top, right, bottom];
}

/** A picture's boxes as shares of it. All zeros where neither it nor its annotation has a size. */
export function sharesIn({ width, height, orientation }: Frame, edges: number[]): number[] {
  const shares = edges.map((edge, at) =>
    width * height > 0 ? edge / (at % 2 ? height : width) : 0,
  );
  if (orientation === 1) return shares;
  return shares.flatMap((_, at) => (at % 4 ? [] : upright(shares.slice(at, at + 4), orientation)));
}

function differs({ width, height }: AnnotatedPicture, header: PictureHeader | undefined): boolean {
  return (
    header !== undefined && width * height > 0 && `${shownSize(header)}` !== `${width},${height}`
  );
}

export async function framesOf(
  pictures: AnnotatedPicture[],
  job: Job,
  warnings: string[],
): Promise<Map<AnnotatedPicture, Frame>> {
  const headers = new Map<AnnotatedPicture, PictureHeader | undefined>();
  const read = (some: AnnotatedPicture[]): Promise<unknown> =>
    readEach("Checking the pictures' sizes", some, job, async (picture) =>
      headers.set(picture, headers.get(picture) ?? (await headerOf(picture.file))),
    );
  const boxed = pictures.filter(({ edges }) => edges.length > 0);
  await read(spread(boxed, CHECKED_PICTURES));
  const isAmiss = [...headers].some(
    ([picture, header]) => differs(picture, header) || (header?.orientation ?? 1) > 1,
  );
  await read(
    boxed.filter(
      (picture) =>
        isAmiss ||
        !(picture.width * picture.height > 0) ||
        !fits(picture, [picture.width, picture.height]),
    ),
  );

  const told = [...headers].flatMap(([picture, header]) => isAsStored(picture, header) ?? []);
  const isUsual = told.filter(Boolean).length > told.length / 2;
  const frames = new Map(
    pictures.map((picture) => {
      const header = headers.get(picture);
      return [picture, frameOf(picture, header, isAsStored(picture, header) ?? isUsual)];
    }),
  );
  const isTurned = (picture: AnnotatedPicture): boolean => frames.get(picture)?.orientation !== 1;
  const turned = boxed.filter(isTurned);
  const resized = boxed.filter(
    (picture) => !isTurned(picture) && differs(picture, headers.get(picture)),
  );
  if (turned.length > 0) {
    warnings.push(
      `${counted(turned.length, 'picture was', 'pictures were')} annotated without regard to EXIF orientation, such as ${turned[0].name}. Winnow turns the boxes with the picture, which a trainer may not.`,
    );
  }
  if (resized.length > 0) {
    const [{ name, width, height }] = resized;
    const size = shownSize(headers.get(resized[0]) as Frame).join(' × ');
    warnings.push(
      `${counted(resized.length, 'picture has', 'pictures have')} another size than the annotations say, such as ${name}: ${size}, not ${width} × ${height}. Check that the boxes lie where they should.`,
    );
  }
  return frames;
}
