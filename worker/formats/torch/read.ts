import { InputError } from '../../../protocol/errors.ts';
import { quoted } from '../../../protocol/words.ts';
import { memberTables } from '../arrays/members.ts';
import { withRandomAccess, type RandomAccess } from '../records/random-access.ts';
import { BLOCK_BYTES, type ByteSource } from '../source.ts';
import type { ReadOptions, Table } from '../table.ts';
import { isZip, withZip, type Zip } from '../zip.ts';
import { allowListFor, NotAllowed, type Storages } from './allow-list.ts';
import { membersOf } from './contents.ts';
import { PickleEndsEarly, PickleFault, unpickle } from './pickle.ts';

const FIRST_PICKLE_BYTES = 1 << 20;
const LARGEST_PICKLE = 2 ** 31;
const LARGEST_HELD_STORAGE = 2 ** 30;
const SHORT_STORAGE = "a tensor's values are missing or cut short";

function notData(file: string): InputError {
  return new InputError(
    `${file}: this is a model, not data. Save the rows in Python: torch.save({"x": x, "y": y}, path)`,
  );
}

async function* between(
  chunks: AsyncIterable<Buffer>,
  start: number,
  end: number,
): AsyncGenerator<Buffer> {
  let at = 0;
  for await (const chunk of chunks) {
    if (at + chunk.length > start) yield chunk.subarray(Math.max(0, start - at), end - at);
    at += chunk.length;
    if (at >= end) return;
  }
}

async function loadZip({ entries }: Zip, file: string): Promise<unknown> {
  // Every name starts with the name that the file had when it was saved.
  const byName = new Map(entries.map((entry) => [entry.name.replace(/^[^/]*\//, ''), entry]));
  if (byName.has('constants.pkl') || byName.has('archive_format')) throw notData(file);
  const pickle = byName.get('data.pkl');
  if (!pickle) throw new PickleFault('it holds no data.pkl');
  let held: { key: string; bytes: Buffer } | undefined;
  const storages: Storages = {
    bigEndian: String(await byName.get('byteorder')?.read()) === 'big',
    async *chunks(key, start, end) {
      const entry = byName.get(`data/${key}`);
      if (!entry || entry.size < end) throw new PickleFault(SHORT_STORAGE);
      if (end - start === entry.size || entry.size > LARGEST_HELD_STORAGE)
        return yield* between(entry.chunks(), start, end);
      // The rows of one matrix are often saved as so many views, which must not each read it again.
      if (held?.key !== key) held = { key, bytes: await entry.read() };
      yield held.bytes.subarray(start, end);
    },
  };
  return unpickle(await pickle.read(), 0, allowListFor(storages)).value;
}

/** Five pickles: a magic number, a version, the machine, the value, and the order of the storages. */
function loadLegacy(access: RandomAccess): unknown {
  const itemBytes = new Map<string, number | undefined>();
  const places = new Map<string, { offset: number; size: number }>();
  const allowed = allowListFor({
    bigEndian: false,
    mention: (key, bytes) => itemBytes.set(key, bytes),
    async *chunks(key, start, end) {
      const place = places.get(key);
      if (!place || place.size < end) throw new PickleFault(SHORT_STORAGE);
      for (let at = start; at < end; at += BLOCK_BYTES)
        yield access.read(place.offset + at, Math.min(BLOCK_BYTES, end - at));
    },
  });
  let offset = 0;
  const next = (length = FIRST_PICKLE_BYTES): unknown => {
    const left = access.size - offset;
    try {
      const { value, end } = unpickle(access.read(offset, Math.min(length, left)), 0, allowed);
      offset += end;
      return value;
    } catch (error) {
      // Nothing says where a pickle ends, and the values after it may be far larger.
      const mayGoOn = error instanceof PickleEndsEarly && length < Math.min(left, LARGEST_PICKLE);
      if (mayGoOn) return next(8 * length);
      throw error;
    }
  };
  const [, , , value, keys] = Array.from({ length: 5 }, () => next());
  for (const key of Array.isArray(keys) ? keys : []) {
    if (offset + 8 > access.size) break;
    const size = Number(access.read(offset, 8).readBigUInt64LE()) * (itemBytes.get(key) ?? NaN);
    if (!(offset + 8 + size <= access.size)) break;
    places.set(key, { offset: offset + 8, size });
    offset += 8 + size;
  }
  return value;
}

/** A table for each tensor. The pickle is interpreted against an allow-list, and never run. */
export async function readTorch(source: ByteSource, { job }: ReadOptions): Promise<Table[]> {
  const { file } = source;
  const tablesOf = (value: unknown): Promise<Table[]> => {
    const members = membersOf(value, file);
    if (members.some(({ path }) => /\.(weight|bias)$/.test(path.at(-1) ?? ''))) throw notData(file);
    return memberTables(source, members, job);
  };
  try {
    return await (isZip(source)
      ? withZip(source, async (zip) => tablesOf(await loadZip(zip, file)))
      : withRandomAccess(source, job, (access) => tablesOf(loadLegacy(access))));
  } catch (error) {
    if (error instanceof PickleFault)
      throw new InputError(`${file}: the PyTorch file is damaged: ${error.message}.`);
    if (!(error instanceof NotAllowed)) throw error;
    throw new InputError(
      `${file}: it needs the Python code ${quoted(error.message)} to load, and Winnow runs no code from a file. ` +
        'If you trust it, load it in Python and save dense tensors: torch.save({"x": x, "y": y}, path)',
    );
  }
}
