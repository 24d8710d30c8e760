import { InputError } from '../../protocol/errors.ts';
import type { ByteSource } from './source.ts';

const SAVE_AS = 'Save the data as CSV, Parquet or .npy.';
const UNPACK = 'Unpack it and open what is inside.';
const PICTURES = 'Open the folder that holds the pictures.';

interface ForeignFormat {
  /** Matched against the first bytes, one character a byte. */
  signature: RegExp;
  /** Tells apart the formats that share a container. */
  extensions?: string[];
  what: string;
  advice: string;
}

/* eslint-disable no-control-regex -- file signatures are made of control bytes */
const zip = /^PK(\x03\x04|\x05\x06)/;

const foreignFormats: ForeignFormat[] = [
  {
    signature: zip,
    extensions: ['xlsb', 'ods'],
    what: 'a workbook',
    advice: 'Save it as .xlsx or CSV.',
  },
  { signature: zip, what: 'a zip archive', advice: UNPACK },
  {
    signature: /^\x80[\x02-\x05]/,
    what: 'a Python pickle, which can run code when it is loaded',
    advice: 'If you trust it, convert it in Python: np.save("x.npy", pd.read_pickle(path))',
  },
  {
    signature: /^(..\0\0|\0\0)/s,
    extensions: ['mat'],
    what: 'a MATLAB file of version 4',
    advice: 'Save it with -v7, or as CSV.',
  },
  {
    signature: /^\d+ \d+\n[^ ]+ .*[\0-\x08]/s,
    extensions: ['bin'],
    what: "word2vec's binary form",
    advice: 'Save it as text in Python: vectors.save_word2vec_format("vectors.vec")',
  },
  { signature: /^SQLite format 3\0/, what: 'an SQLite database', advice: SAVE_AS },
  { signature: /^\xd0\xcf\x11\xe0/, what: 'an Office document', advice: 'Save it as CSV.' },
  { signature: /^%PDF-/, what: 'a PDF document', advice: SAVE_AS },
  { signature: /^\x89PNG/, what: 'a PNG picture', advice: PICTURES },
  { signature: /^\xff\xd8\xff/, what: 'a JPEG picture', advice: PICTURES },
  { signature: /^(GIF8[79]a|RIFF.{4}WEBP|II\*\0|MM\0\*)/s, what: 'a picture', advice: PICTURES },
  { signature: /^.{257}ustar(\0| {2}\0)/s, what: 'a tar archive', advice: UNPACK },
  {
    signature: /^(BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a|\x1f\x8b)/,
    what: 'a compressed archive',
    advice: UNPACK,
  },
  {
    signature: /^version https:\/\/git-lfs/,
    what: 'a Git LFS pointer, not the data',
    advice: 'Fetch the data with "git lfs pull".',
  },
  {
    signature: /^\s*<(!doctype html|html[\s>])/i,
    what: 'a web page, not the data',
    advice: 'Download the raw file.',
  },
  { signature: /^(\xef\xbb\xbf)?\s*<\?xml\s/, what: 'an XML file', advice: SAVE_AS },
];
/* eslint-enable no-control-regex */

/** Throws if the content is a well-known format that no reader claimed, saying what to do. */
export function refuseForeign({ file, extension, head }: ByteSource): void {
  const start = head.toString('latin1', 0, 512);
  const format = foreignFormats.find(
    ({ signature, extensions }) =>
      signature.test(start) && (extensions?.includes(extension) ?? true),
  );
  if (format) throw new InputError(`${file}: this is ${format.what}. ${format.advice}`);
}
