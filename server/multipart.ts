import { createWriteStream } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { dirname, join } from 'node:path';
import { finished, Transform, type Readable } from 'node:stream';
import { finished as ended, pipeline } from 'node:stream/promises';
import busboy from 'busboy';
import { UsageError } from '../protocol/errors.ts';
import { formatCount, quoted } from '../protocol/words.ts';

/** The parts of a relative path that stays inside its folder. */
function safeParts(name: string): string[] {
  const parts = name.split(/[/\\]/);
  const forbidden = process.platform === 'win32' ? /[\0:]|^[. ]*$/ : /\0|^\.{0,2}$/;
  if (!parts.some((part) => forbidden.test(part))) return parts;
  throw new UsageError(`${quoted(name)} cannot be used as a file name.`);
}

function tooLarge(room: number): UsageError {
  return new UsageError(
    `The files are too large to copy: the disk has room for ${formatCount(room / 1e6)} MB. ` +
      'Name them after `winnow serve`, which reads them where they lie.',
  );
}

/**
 * Writes a multipart body, whose field names are relative paths, into `folder`, and gives the
 * top-level paths. A body of more than `room` bytes is refused: at once, if it declares its length.
 * Nothing is still being written when this settles.
 */
export async function storeFiles(
  request: Readable & Pick<IncomingMessage, 'headers'>,
  folder: string,
  room: number,
): Promise<string[]> {
  if (Number(request.headers['content-length']) > room) throw tooLarge(room);
  const tops = new Set<string>();
  const store = async (field: string, content: Readable): Promise<void> => {
    const parts = safeParts(decodeURIComponent(field));
    const path = join(folder, ...parts);
    tops.add(join(folder, parts[0]));
    await mkdir(dirname(path), { recursive: true });
    await pipeline(content, createWriteStream(path, { flags: 'wx' }));
  };

  let [stored, storedButLast] = [Promise.resolve(), Promise.resolve()];
  const parser = busboy({ headers: request.headers });
  const fail = (error: Error): void => void parser.destroy(error);
  parser.on('file', (field, content) => {
    content.on('error', fail);
    [storedButLast, stored] = [stored, stored.then(() => store(field, content))];
    stored.catch(fail);
  });

  let received = 0;
  const meter = new Transform({
    transform(chunk: Buffer, _encoding, pass) {
      received += chunk.length;
      if (received > room) return pass(tooLarge(room));
      // The parser waits only for large files. Small ones would pile up in memory.
      storedButLast.then(() => pass(null, chunk), pass);
    },
  });
  // The request stays out of the pipeline, which would hang up on it before it has its answer.
  finished(request, (error) => error && meter.destroy(error));
  try {
    await pipeline(request.pipe(meter), parser);
    await stored;
  } catch (error) {
    request.unpipe();
    await stored.catch(() => {});
    // A sender that is cut off sees a broken connection, and never the reason.
    if (received <= room) await ended(request.resume()).catch(() => {});
    throw error;
  }
  if (tops.size === 0) throw new UsageError('No file was sent.');
  return [...tops];
}
