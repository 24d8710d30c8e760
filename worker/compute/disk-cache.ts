import { createHash, randomUUID } from 'node:crypto';
import { mkdir, open, rename, rm, utimes, writeFile, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { cacheLimit, CacheRoom } from './cache-room.ts';
import { sumOf } from './order.ts';

/** Part of every file's name, so that files in an earlier layout are never read. */
const LAYOUT = 'arrays apart';
const CHECKSUM_BYTES = 32;
const PREFIX_BYTES = CHECKSUM_BYTES + 4;
const LEAST_APART_BYTES = 2 ** 16;
const BLOCK_BYTES = 2 ** 24;

const arrayTypes = [Uint8Array, Int32Array, Uint32Array, Float32Array, Float64Array];
type Numbers = Uint8Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** Stands where a large array was. The arrays follow the rest of the value, in order. */
interface Apart {
  arrayApart: [type: number, length: number];
}

/** A copy of nested lists and records, but for the parts that `swap` gives something else for. */
function swapped(value: unknown, swap: (part: object) => object | undefined): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const other = swap(value);
  if (other || ArrayBuffer.isView(value)) return other ?? value;
  if (Array.isArray(value)) return value.map((each) => swapped(each, swap));
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, swapped(each, swap)]));
}

function* blocksOf(arrays: Numbers[]): Generator<Uint8Array> {
  for (const { buffer, byteOffset, byteLength } of arrays) {
    for (let at = 0; at < byteLength; at += BLOCK_BYTES)
      yield new Uint8Array(buffer, byteOffset + at, Math.min(BLOCK_BYTES, byteLength - at));
  }
}

async function checksumOf(arrays: Numbers[]): Promise<Buffer> {
  const hash = createHash('sha256');
  for (const block of blocksOf(arrays)) {
    hash.update(block);
    if (block.length === BLOCK_BYTES) await nextTurn();
  }
  return hash.digest();
}

async function readValue(file: FileHandle): Promise<unknown> {
  let unclaimed = (await file.stat()).size;
  const claim = (bytes: number): number => {
    if ((unclaimed -= bytes) < 0) throw new Error('The file is cut short.');
    return bytes;
  };
  const { buffer: prefix } = await file.read(Buffer.alloc(claim(PREFIX_BYTES)));
  const body = new Uint8Array(claim(prefix.readUInt32LE(CHECKSUM_BYTES)));
  await file.read(body);

  const { unpack } = await import('../../protocol/calls/codec.ts');
  const arrays: Numbers[] = [];
  const value = swapped(unpack(body), (part) => {
    if (!('arrayApart' in part)) return undefined;
    const [type, length] = (part as Apart).arrayApart;
    claim(length * arrayTypes[type].BYTES_PER_ELEMENT);
    arrays.push(new arrayTypes[type](length));
    return arrays.at(-1);
  });
  for (const block of blocksOf(arrays)) await file.read(block);
  const checksum = await checksumOf([body, ...arrays]);
  return checksum.equals(prefix.subarray(0, CHECKSUM_BYTES)) ? value : undefined;
}

async function contentOf(value: unknown): Promise<Uint8Array[]> {
  const { pack } = await import('../../protocol/calls/codec.ts');
  const arrays: Numbers[] = [];
  const body = pack(
    swapped(value, (part): Apart | undefined => {
      const [type, array] = [arrayTypes.findIndex((Type) => part instanceof Type), part as Numbers];
      if (type < 0 || array.byteLength < LEAST_APART_BYTES) return undefined;
      arrays.push(array);
      return { arrayApart: [type, array.length] };
    }),
  );
  const prefix = Buffer.alloc(PREFIX_BYTES);
  prefix.set(await checksumOf([body, ...arrays]));
  prefix.writeUInt32LE(body.length, CHECKSUM_BYTES);
  return [prefix, ...blocksOf([body, ...arrays])];
}

/**
 * A file for each value. It only saves time: whatever goes wrong here counts as a miss. Large
 * arrays go straight between their own memory and the disk, so they may be of any size.
 */
export class DiskCache {
  private readonly folder: string;
  private readonly room: CacheRoom;

  constructor(folder: string, limit = cacheLimit()) {
    this.folder = folder;
    this.room = new CacheRoom(folder, limit);
  }

  async read<Value>(key: string): Promise<Value | undefined> {
    const [path, now] = [this.pathOf(key), new Date()];
    let file: FileHandle | undefined;
    try {
      file = await open(path);
      // Its time is when it was last used, which decides what makes room.
      await utimes(path, now, now).catch(() => {});
      return (await readValue(file)) as Value | undefined;
    } catch {
      return undefined;
    } finally {
      await file?.close();
    }
  }

  async write(key: string, value: unknown): Promise<void> {
    const draft = `${this.pathOf(key)}.${randomUUID()}.part`;
    try {
      const content = await contentOf(value);
      if (!(await this.room.admit(sumOf(content.map(({ length }) => length))))) return;
      await mkdir(this.folder, { recursive: true });
      await writeFile(draft, content);
      await rename(draft, this.pathOf(key));
    } catch {
      await rm(draft, { force: true }).catch(() => {});
    }
  }

  private pathOf(key: string): string {
    return join(this.folder, createHash('sha256').update(`${LAYOUT} ${key}`).digest('hex'));
  }
}
