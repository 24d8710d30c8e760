import { isUtf8 } from 'node:buffer';
import yauzl, { type Entry } from 'yauzl';
import { InputError, WinnowError } from '../../protocol/errors.ts';
import { counted, formatCount, quoted } from '../../protocol/words.ts';
import { damagedZip, type Archive } from './zip-archive.ts';
import { LOCAL_HEADER_BYTES, PackedFile } from './zip-entry.ts';

const MOST_ENTRIES = 5_000_000;

/** A zip is a bomb only if it passes both: an array of zeros packs a thousandfold. */
const BOMB = { gib: 32, ratio: 100 };

/** The most that the deflate format can make of one byte. */
const DEFLATE_RATIO = 1032;

const WINDOW_BYTES = 1 << 20;
const UTF8_FLAG = 0x800;
const methodNames: Record<number, string> = {
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'Zstandard',
  95: 'XZ',
};

/** Serves yauzl's two small reads for each entry from one large one. */
class WindowReader extends yauzl.RandomAccessReader {
  private readonly archive: Archive;
  private window: Buffer = Buffer.alloc(0);
  private start = 0;

  constructor(archive: Archive) {
    super();
    this.archive = archive;
  }

  override read(
    target: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, count?: number) => void,
  ): void {
    const serve = (): void => {
      const at = position - this.start;
      done(null, this.window.subarray(at, at + length).copy(target, offset));
    };
    if (position >= this.start && position + length <= this.start + this.window.length) {
      return serve();
    }
    this.archive
      .read(position, Math.max(length, WINDOW_BYTES))
      .then((window) => {
        [this.window, this.start] = [window, position];
        serve();
      })
      .catch(done);
  }
}

/** The files in the order listed, having checked all that can be without unpacking any. */
export async function readDirectory(archive: Archive): Promise<PackedFile[]> {
  const { file } = archive;
  const files: PackedFile[] = [];
  try {
    const zip = await yauzl.fromRandomAccessReaderPromise(new WindowReader(archive), archive.size, {
      decodeStrings: false,
      validateEntrySizes: false,
    });
    if (zip.entryCount > MOST_ENTRIES) {
      throw new InputError(
        `${file}: the zip lists ${counted(zip.entryCount, 'file')}; the limit is ` +
          `${formatCount(MOST_ENTRIES)}.`,
      );
    }
    for await (const entry of zip.eachEntry()) {
      const name = nameOf(entry);
      if (name === '' || name.endsWith('/') || isLink(entry)) continue;
      checkEntry(entry, name, file);
      files.push(new PackedFile(archive, name, entry));
    }
  } catch (error) {
    throw error instanceof WinnowError ? error : reworded((error as Error).message, file);
  }
  checkOverlap(files, archive);
  checkExpansion(files, archive);
  // A file that was added again replaces the earlier one, as it would when unpacked.
  return [...new Map(files.map((packed) => [packed.name, packed])).values()];
}

/** macOS and Info-ZIP write UTF-8 names without saying so. */
function nameOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): string {
  const flags = generalPurposeBitFlag | (isUtf8(fileNameRaw) ? UTF8_FLAG : 0);
  return yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false).replace(/^(\.\/)+/, '');
}

function isLink({ versionMadeBy, externalFileAttributes }: Entry): boolean {
  const fromUnix = versionMadeBy >> 8 === 3;
  return fromUnix && externalFileAttributes >>> 28 === 0xa;
}

function checkEntry(entry: Entry, name: string, file: string): void {
  const { compressionMethod: method, compressedSize, uncompressedSize } = entry;
  if (yauzl.validateFileName(name) !== null) {
    throw new InputError(`${file}: the name ${quoted(name)} points outside the zip.`);
  }
  if (entry.isEncrypted()) throw encrypted(file);
  if (!entry.canDecodeFileData()) {
    throw new InputError(
      `${file}: ${quoted(name)} is compressed with ${methodNames[method] ?? `method ${method}`}, ` +
        'which Winnow cannot read. Unpack the zip and open what is inside.',
    );
  }
  const possible = entry.isCompressed()
    ? uncompressedSize <= DEFLATE_RATIO * compressedSize
    : uncompressedSize === compressedSize;
  if (possible) return;
  throw damagedZip(
    file,
    `${quoted(name)} claims to unpack from ${formatCount(compressedSize)} to ` +
      counted(uncompressedSize, 'byte'),
  );
}

function checkOverlap(files: PackedFile[], { file, size }: Archive): void {
  let next: PackedFile | undefined;
  for (const packed of files.toSorted((a, b) => b.offset - a.offset)) {
    const end = packed.offset + LOCAL_HEADER_BYTES + packed.packedSize;
    if (end > size) throw damagedZip(file, `${quoted(packed.name)} runs past its end`);
    if (next && end > next.offset) {
      throw new InputError(
        `${file}: ${quoted(packed.name)} and ${quoted(next.name)} overlap, so the zip is ` +
          'damaged or is a zip bomb.',
      );
    }
    next = packed;
  }
}

function checkExpansion(files: PackedFile[], { file, size }: Archive): void {
  const total = files.reduce((sum, packed) => sum + packed.size, 0);
  if (total <= BOMB.gib * 2 ** 30 || total <= BOMB.ratio * size) return;
  throw new InputError(
    `${file}: the zip unpacks to ${formatCount(total / 2 ** 30)} GiB, ` +
      `${formatCount(total / size)} times its size, as a zip bomb does. Past ${BOMB.gib} GiB ` +
      `the limit is ${BOMB.ratio} times. If you trust it, unpack it and open what is inside.`,
  );
}

function reworded(message: string, file: string): InputError {
  if (message.includes('encryption')) return encrypted(file);
  if (message.includes('multi-disk')) {
    return new InputError(`${file}: this is one part of a split zip. Unpack the whole set first.`);
  }
  if (message.includes('truncated')) {
    return new InputError(
      `${file}: the zip ends early. The file was probably copied or downloaded only in part.`,
    );
  }
  return damagedZip(file, 'its list of files cannot be read');
}

function encrypted(file: string): InputError {
  return new InputError(`${file}: the zip is encrypted. Unpack it with its password first.`);
}
