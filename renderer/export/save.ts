import type { RequestOf } from '../../protocol/calls.ts';
import { call } from '../engine/client.ts';
import { shell } from '../engine/launch.ts';
import { openDataset } from '../state/dataset.ts';
import { runJob } from '../state/jobs.ts';

const DOWNLOAD_GRACE_MS = 60_000;

function download(bytes: Uint8Array, name: string): void {
  const href = URL.createObjectURL(new Blob([bytes.slice()], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_GRACE_MS);
}

/** Gives the name that the file was saved under; null if the curator thought better of it. */
export async function saveExport(
  request: RequestOf<'export'>,
  name: string,
): Promise<string | null> {
  const path = await shell?.chooseSavePath(name);
  if (path === null) return null;
  const { id } = openDataset().handle;
  const bytes = await runJob('export', 'Exporting', (job) =>
    call(id, 'export', { ...request, path }, job),
  );
  if (bytes) download(bytes, name);
  return path ?? name;
}
