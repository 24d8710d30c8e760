import { createHash, randomUUID } from 'node:crypto';
import { mkdir, rename, rm, utimes, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { cacheFolder } from '../../../compute/folders.ts';
import { version } from '../../../compute/installation.ts';
import type { ModelFile } from '../folder.ts';
import type { Conversion } from './conversion.ts';

async function stored(path: string, bytes: Uint8Array): Promise<boolean> {
  const draft = `${path}.${randomUUID()}.part`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(draft, bytes);
    await rename(draft, path);
    return true;
  } catch {
    await rm(draft, { force: true }).catch(() => {});
    return false;
  }
}

/**
 * Gives `load` the model's graph: a file in the cache, so that one thread converts for all, or its
 * bytes where the cache cannot be written. The file is named as any entry is, and evicted as one.
 */
export async function loadConverted<Loaded>(
  model: ModelFile,
  conversion: Conversion,
  load: (graph: string | Uint8Array) => Promise<Loaded>,
): Promise<Loaded> {
  const name = createHash('sha256').update(`graph ${version} ${model.stamp}`).digest('hex');
  const [path, now] = [join(cacheFolder(), name), new Date()];
  try {
    await utimes(path, now, now);
    return await load(path);
  } catch {
    const bytes = await (await import('./convert.ts')).convertModel(model, conversion);
    return load((await stored(path, bytes)) ? path : bytes);
  }
}
