export interface RasterFormat {
  name: string;
  /** Matches the first bytes, read as Latin-1. */
  signature: RegExp;
  /** Matches an error of libvips's loader. */
  mention: RegExp;
  /** Whether a file that failed to decode lacks its end, where the format lets one tell. */
  endsEarly?(file: Buffer): boolean;
}

/** Only these reach libvips, so its SVG loader never runs. */
export const rasterFormats: RasterFormat[] = [
  {
    name: 'JPEG',
    signature: /^\xff\xd8/,
    mention: /jpe?g/i,
    // The last scan's end marker; an embedded thumbnail has one of its own.
    endsEarly: (file) => file.lastIndexOf('ffd9', -1, 'hex') <= file.lastIndexOf('ffda', -1, 'hex'),
  },
  {
    name: 'PNG',
    signature: /^\x89PNG/,
    mention: /png/i,
    endsEarly: (file) => file.lastIndexOf('IEND') < 0,
  },
  {
    name: 'WebP',
    signature: /^RIFF.{4}WEBP/s,
    mention: /webp/i,
    endsEarly: (file) => file.length < 8 + file.readUInt32LE(4),
  },
  { name: 'GIF', signature: /^GIF8/, mention: /gif/i, endsEarly: (file) => file.at(-1) !== 0x3b },
  { name: 'TIFF', signature: /^(II[*+]\0|MM\0[*+])/, mention: /tiff/i },
  { name: 'HEIC', signature: /^.{4}ftyphe[iv]/s, mention: /hevc/i },
  { name: 'AVIF', signature: /^.{4}ftyp(avi|m[is]f1)/s, mention: /heif|avif/i },
];

export function rasterFormatOf(file: Buffer): RasterFormat | undefined {
  const start = file.toString('latin1', 0, 12);
  return rasterFormats.find(({ signature }) => signature.test(start));
}
