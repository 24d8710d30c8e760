import { readdir, rename, rm } from 'node:fs/promises';
import { basename, dirname, join, normalize } from 'node:path';
import { InputError, UsageError } from '../../../protocol/errors.ts';
import { listed, quoted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import {
  catalogue,
  catalogueEntry,
  encoderFolder,
  hubAddress,
  hubHost,
  isInstalled,
  type CatalogueEntry,
} from './catalogue.ts';
import { describeFile, TransferError, type RemoteFile, type Watch } from './hub.ts';
import { originPath, transferFile } from './transfer.ts';

const PATIENCE_MS = 30_000;
const TRIES_PER_FILE = 3;

const diskCauses: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'your disk quota is used up',
  EACCES: 'you may not write there',
  EPERM: 'you may not write there',
  EROFS: 'the disk is read-only',
  ENOTDIR: 'part of that path is a file',
};

/** The latest download into each folder: two at once would write over each other. */
const underWay = new Map<string, Promise<void>>();

async function fetching<Result>(
  { title }: CatalogueEntry,
  file: string,
  tries: number,
  attempt: () => Promise<Result>,
): Promise<Result> {
  for (let tried = 1; ; tried++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof TransferError)) throw error;
      if (error.passing && tried < tries) continue;
      const advice = error.passing ? ' Another try goes on from where this one stopped.' : '';
      throw new InputError(
        `${file} of ${title} cannot be downloaded from ${hubHost()}: ${error.message}.${advice}`,
      );
    }
  }
}

/** A download replaces its folder, and WINNOW_MODEL_DIR may be where the curator's own models are. */
async function refuseOtherFiles({ title, files }: CatalogueEntry, folder: string): Promise<void> {
  const ours = files.flatMap((file) => [normalize(file), dirname(file)]);
  const names = await readdir(folder, { recursive: true }).catch(() => []);
  const other = names.find((name) => !ours.includes(name) && basename(name) !== '.DS_Store');
  if (!other) return;
  throw new InputError(`${folder} holds ${other}, which is no part of ${title}. Move it away.`);
}

async function install(entry: CatalogueEntry, folder: string, watch: Watch): Promise<void> {
  const { title, repository, revision, files } = entry;
  const stage = `Downloading ${title}`;
  watch.job.progress(stage, 0);
  await refuseOtherFiles(entry, folder);
  const remotes: RemoteFile[] = [];
  for (const file of files) {
    const url = `${hubAddress()}/${repository}/resolve/${revision}/${file}`;
    remotes.push(await fetching(entry, file, 1, () => describeFile(url, watch)));
  }

  const sized = remotes.every(({ size }) => size);
  const total = sized
    ? remotes.reduce((sum, { size = 0 }) => sum + size, 0)
    : entry.megabytes * 1e6;
  const draft = `${folder}.partial`;
  let earlier = 0;
  for (const [at, file] of files.entries()) {
    let held = 0;
    await fetching(entry, file, TRIES_PER_FILE, () =>
      transferFile(remotes[at], join(draft, file), watch, (bytes) => {
        held = bytes;
        watch.job.progress(stage, Math.min(1, (earlier + held) / total));
      }),
    );
    earlier += held;
  }

  // The folder appears in one step, so that no reader meets half an encoder.
  for (const file of files) await rm(originPath(join(draft, file)));
  await rm(folder, { recursive: true, force: true });
  await rename(draft, folder);
}

/**
 * Call it only when the curator asks. What has arrived is kept after a cancel or a failure, and the
 * next call goes on from there. `patienceMs` is how long the server may stay silent.
 */
export async function downloadEncoder(
  id: string,
  job: Job,
  { patienceMs = PATIENCE_MS }: { patienceMs?: number } = {},
): Promise<void> {
  const entry = catalogueEntry(id);
  if (!entry) {
    const ids = listed(catalogue.map((each) => each.id));
    throw new UsageError(`There is no encoder ${quoted(id)} to download. There are: ${ids}.`);
  }
  if (!/^https?:\/\//i.test(hubAddress()) || !URL.canParse(hubAddress())) {
    throw new InputError(`HF_ENDPOINT is ${quoted(hubAddress())}, not an http or https address.`);
  }
  const folder = encoderFolder(id);
  const start = async (): Promise<void> => {
    if (!(await isInstalled(entry))) await install(entry, folder, { job, patienceMs });
  };
  const download = underWay.get(folder)?.then(start, start) ?? start();
  underWay.set(folder, download);
  try {
    await download;
  } catch (error) {
    const { syscall, code = '', message } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new InputError(`${folder} cannot be written: ${diskCauses[code] ?? message}.`);
  }
}
