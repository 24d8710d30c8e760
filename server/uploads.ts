import { createWriteStream } from 'node:fs';
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { dirname, join, sep } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import busboy from 'busboy';
import { InputError, reportOf, UsageError } from '../protocol/errors.ts';
import { quoted } from '../protocol/words.ts';
import type { Scratch } from './scratch.ts';

/** The parts of a relative path that stays inside its folder. */
function safeParts(name: string): string[] {
  const parts = name.split(/[/\\]/);
  const forbidden = process.platform === 'win32' ? /[\0:]|^[. ]*$/ : /\0|^\.{0,2}$/;
  if (!parts.some((part) => forbidden.test(part))) return parts;
  throw new UsageError(`${quoted(name)} cannot be used as a file name.`);
}

/** Copies of the files that a browser sends, kept in a private folder while a dataset uses them. */
export class Uploads {
  private readonly scratch: Scratch;
  private readonly batches = new Set<string>();

  constructor(scratch: Scratch) {
    this.scratch = scratch;
  }

  /** Stores a multipart body whose field names are relative paths. Gives the top-level paths. */
  async receive(request: IncomingMessage): Promise<string[]> {
    const batch = await mkdtemp(join(this.scratch.folder, 'upload-'));
    const tops = new Set<string>();
    const store = async (field: string, content: Readable): Promise<void> => {
      const parts = safeParts(decodeURIComponent(field));
      const path = join(batch, ...parts);
      tops.add(join(batch, parts[0]));
      await mkdir(dirname(path), { recursive: true });
      await pipeline(content, createWriteStream(path, { flags: 'wx' }));
    };
    try {
      await new Promise<void>((resolve, reject) => {
        let stored = Promise.resolve();
        const parser = busboy({ headers: request.headers });
        parser.on('file', (field, content) => {
          content.on('error', reject);
          stored = stored.then(() => store(field, content));
          stored.catch(reject);
        });
        parser.on('error', reject).on('close', () => resolve(stored));
        request.on('error', (error) => parser.destroy(error)).pipe(parser);
      });
      if (tops.size === 0) throw new UsageError('No file was sent.');
    } catch (error) {
      request.unpipe().resume();
      await rm(batch, { recursive: true, force: true });
      if (error instanceof UsageError) throw error;
      const twice = (error as NodeJS.ErrnoException).code === 'EEXIST';
      const cause = twice ? 'two of them have the same name' : reportOf(error).message;
      throw new InputError(`The files could not be copied to Winnow: ${cause}.`);
    }
    this.batches.add(batch);
    return [...tops];
  }

  /** Deletes every stored batch that none of `paths` lies in. */
  keepOnly(paths: string[]): void {
    for (const batch of this.batches) {
      if (paths.some((path) => path.startsWith(batch + sep))) continue;
      this.batches.delete(batch);
      rm(batch, { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
    }
  }
}
