import type { Written } from '../../protocol/calls/call-parts.ts';
import type { RequestOf, WritingCall } from '../../worker/operations/table.ts';
import { call, fetchDownload } from '../engine/client.ts';
import { shell } from '../engine/launch.ts';
import { openDataset } from '../state/dataset/dataset.ts';
import { runJob } from '../state/jobs.ts';

const DOWNLOAD_GRACE_MS = 60_000;

export interface Saved {
  name: string;
  warnings: string[];
}

/** Hands a file to the browser's downloads. */
export function offer(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_GRACE_MS);
}

/** Undefined if the curator thought better of it. */
export async function saveFile<Name extends WritingCall>(
  what: Name,
  request: RequestOf<Name>,
  name: string,
): Promise<Saved | undefined> {
  const path = await shell?.chooseSavePath(name);
  if (path === null) return undefined;
  return runJob('export', 'Exporting', async (job) => {
    const { warnings, download }: Written = await call(
      openDataset().handle.id,
      what,
      { ...request, path },
      job,
    );
    if (download) offer(await fetchDownload(download, job.signal), name);
    return { name: path ?? name, warnings };
  });
}
