import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { listFiles, modelInfo } from '@huggingface/hub';
import { InputError } from '../../../../protocol/errors.ts';
import { quoted } from '../../../../protocol/words.ts';
import type { Job } from '../../../compute/job.ts';
import { sumOf } from '../../../compute/order.ts';
import { cannotConvert, readConvertibleConfig } from '../convert/config.ts';
import { ModelFolder } from '../folder.ts';
import { WEIGHTS } from '../model-files.ts';
import { isCommit, titleOf, type HubModel } from '../names.ts';
import { findSnapshot, repositoryFolder } from './cache.ts';
import { TransferError, withHub, type Watch } from './connection.ts';
import { graphsAmong, settingsAmong } from './files.ts';
import { hubAddress, hubCaches, hubHost, offlineVariable } from './settings.ts';
import { transferFile, type RemoteFile } from './transfer.ts';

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

/** The latest download into each folder, so that asking twice fetches once. */
const underWay = new Map<string, Promise<unknown>>();

function cannotDownload(subject: string, cause: string): InputError {
  return new InputError(`${subject} cannot be downloaded from ${hubHost()}: ${cause}.`);
}

async function fetching<Result>(
  subject: string,
  tries: number,
  attempt: () => Promise<Result>,
): Promise<Result> {
  for (let tried = 1; ; tried++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof TransferError)) throw error;
      if (error.passing && tried < tries) continue;
      const resumes = error.passing && tries > 1;
      const advice = resumes ? '. Another try goes on from where this one stopped' : '';
      throw cannotDownload(subject, error.message + advice);
    }
  }
}

interface Listing {
  commit: string;
  files: Map<string, RemoteFile>;
}

function listRepository({ repository, revision }: HubModel, watch: Watch): Promise<Listing> {
  return withHub(watch, async (access) => {
    const { sha: commit } = isCommit(revision)
      ? { sha: revision }
      : await modelInfo({ ...access, name: repository, revision, additionalFields: ['sha'] });
    if (!isCommit(commit)) throw new TransferError('the server names no commit for it');
    const files = new Map<string, RemoteFile>();
    const listed = listFiles({ ...access, repo: repository, revision: commit, recursive: true });
    for await (const { type, path, size, oid = '', lfs } of listed) {
      const hash = lfs?.oid ?? oid;
      // Both become names in the cache, which a server must not lead out of.
      const isPlain = /^[0-9a-f]{40,64}$/.test(hash) && /^(\w+\/)?\w[\w.-]*$/.test(path);
      if (type === 'file' && isPlain) files.set(path, { repository, commit, path, size, hash });
    }
    return { commit, files };
  });
}

/** Which of a repository's files, given by their `names`, a kind of model needs. */
export interface FileChoice {
  settings(names: string[]): string[];
  /** `folder` holds the settings. Throws an `InputError` unless Winnow can run the safetensors. */
  safetensors(names: string[], folder: ModelFolder, model: HubModel): Promise<string[]>;
  graphs(names: string[], fast: boolean): string[];
}

const encoderFiles: FileChoice = {
  settings: settingsAmong,
  graphs: graphsAmong,
  async safetensors(names, folder, { repository }) {
    if (!names.includes(WEIGHTS)) throw cannotConvert(repository, `it has no ${WEIGHTS}`);
    await readConvertibleConfig(folder, repository);
    return [WEIGHTS];
  },
};

/** The safetensors where Winnow can run them, as other tools share those; else the ONNX build. */
async function weightsOf(
  choice: FileChoice,
  model: HubModel,
  names: string[],
  snapshot: string,
): Promise<string[]> {
  const graphs = choice.graphs(names, model.fast);
  try {
    await mkdir(snapshot, { recursive: true });
    return await choice.safetensors(names, await ModelFolder.open(snapshot), model);
  } catch (error) {
    if (graphs.length > 0 && error instanceof InputError) return graphs;
    throw error;
  }
}

export interface DownloadOptions {
  /** How long the server may stay silent. */
  patienceMs?: number;
  /** The files to fetch, in place of a model's. */
  only?: string[];
  /** The default is an encoder's. */
  choice?: FileChoice;
}

async function install(
  model: HubModel,
  folder: string,
  watch: Watch,
  { only, choice = encoderFiles }: DownloadOptions,
): Promise<string> {
  const title = titleOf(model);
  const stage = `Downloading ${title}`;
  watch.job.progress(stage, 0);
  const { commit, files } = await fetching(title, 1, () => listRepository(model, watch));
  const transfer = async (paths: string[], shown: boolean): Promise<void> => {
    const remotes = paths.map((path) => {
      const remote = files.get(path);
      if (remote) return remote;
      throw cannotDownload(`${path} of ${title}`, 'the server does not have it');
    });
    const total = sumOf(remotes.map(({ size }) => size));
    let earlier = 0;
    for (const remote of remotes) {
      const report = (held: number): void =>
        watch.job.progress(stage, shown ? (earlier + held) / total : 0);
      await fetching(`${remote.path} of ${title}`, TRIES_PER_FILE, () =>
        transferFile(remote, folder, watch, report),
      );
      earlier += remote.size;
    }
  };

  const known = only ?? model.entry?.files;
  if (known) {
    await transfer(known, true);
  } else {
    const names = [...files.keys()];
    await transfer(choice.settings(names), false);
    await transfer(await weightsOf(choice, model, names, join(folder, 'snapshots', commit)), true);
  }
  if (!isCommit(model.revision)) {
    await mkdir(join(folder, 'refs'), { recursive: true });
    await writeFile(join(folder, 'refs', model.revision), commit);
  }
  return commit;
}

/**
 * Gives the commit that is then in the cache. Call it only when the curator asks. What has arrived
 * is kept after a cancel or a failure, and the next call goes on from there.
 */
export async function downloadModel(
  model: HubModel,
  job: Job,
  options: DownloadOptions = {},
): Promise<string> {
  const { patienceMs = PATIENCE_MS, only } = options;
  const offline = offlineVariable();
  if (offline) throw cannotDownload(titleOf(model), `${offline} is set`);
  if (!/^https?:\/\//i.test(hubAddress()) || !URL.canParse(hubAddress())) {
    throw new InputError(`HF_ENDPOINT is ${quoted(hubAddress())}, not an http or https address.`);
  }
  const folder = repositoryFolder(hubCaches()[0], model.repository);
  const start = async (): Promise<string> =>
    (!only && model.entry && findSnapshot(model)?.commit) ||
    install(model, folder, { job, patienceMs }, options);
  const download = underWay.get(folder)?.then(start, start) ?? start();
  underWay.set(folder, download);
  try {
    return await download;
  } catch (error) {
    const { syscall, code = '', message } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new InputError(`${folder} cannot be written: ${diskCauses[code] ?? message}.`);
  }
}
