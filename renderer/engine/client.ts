import type {
  CallOptions,
  DatasetHandle,
  ExtendedDraft,
  Reply,
} from '../../protocol/calls/calls.ts';
import { unpackStream } from '../../protocol/calls/codec.ts';
import type { SortedPaths } from '../../protocol/dataset/recordings.ts';
import { Cancelled, WinnowError } from '../../protocol/errors.ts';
import type { Preferences } from '../../protocol/project/preferences.ts';
import type { CallName, RequestOf, ResultOf } from '../../worker/operations/table.ts';
import { useConnection } from './connection.ts';
import { credential } from './launch.ts';

const authorization = `Bearer ${credential}`;

/** A save may outlive the page that sends it, but browsers allow that only for small bodies. */
const KEEPALIVE_LENGTH = 20_000;

/** Also tells the status bar, which must not go on saying that the work is being saved. */
function unreachable(): WinnowError {
  useConnection.setState({ isLost: true });
  const message = "Winnow's engine cannot be reached. If it was stopped, start Winnow again.";
  return new WinnowError({ kind: 'internal', message });
}

export async function send(
  method: string,
  route: string,
  body?: unknown,
  signal?: AbortSignal,
): Promise<Response> {
  const headers = { authorization, 'content-type': 'application/json' };
  const text = body === undefined ? undefined : JSON.stringify(body);
  const response = await fetch(`/api/${route}`, {
    method,
    headers,
    body: text,
    signal,
    keepalive: method === 'PATCH' && (text?.length ?? 0) < KEEPALIVE_LENGTH,
  }).catch(() => {
    throw signal?.aborted ? new Cancelled() : unreachable();
  });
  useConnection.setState({ isLost: false });
  if (!response.ok) throw new WinnowError({ kind: 'usage', message: await response.text() });
  return response;
}

export async function currentDataset(): Promise<DatasetHandle | null> {
  return (await send('GET', 'datasets/current')).json();
}

export async function addDataset(paths: string[], keepEdits = false): Promise<DatasetHandle> {
  return (await send('POST', 'datasets', { paths, keepEdits })).json();
}

/** The open dataset's files again, to be embedded in the background. */
export async function addSuccessor(paths: string[]): Promise<DatasetHandle> {
  return (await send('POST', 'datasets', { paths, successor: true })).json();
}

export async function readPreferences(): Promise<Preferences> {
  return (await send('GET', 'preferences')).json();
}

export async function savePreferences(change: Partial<Preferences>): Promise<void> {
  await send('PUT', 'preferences', change);
}

export async function removeDataset(id: string): Promise<void> {
  await send('DELETE', `datasets/${id}`);
}

export async function fetchDownload(name: string, signal: AbortSignal): Promise<Blob> {
  return (await send('GET', `downloads/${name}`, undefined, signal)).blob();
}

export interface PickedFile {
  /** Relative, with the dropped folder's name in front where there is one. */
  path: string;
  file: File;
}

/** XMLHttpRequest, because fetch cannot report how far an upload has come. */
function upload<Answer>(
  route: string,
  files: PickedFile[],
  { signal, onUpdate }: CallOptions,
): Promise<Answer> {
  const form = new FormData();
  for (const { path, file } of files) form.append(encodeURIComponent(path), file, 'file');
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('POST', `/api/${route}`);
    request.setRequestHeader('authorization', authorization);
    request.upload.onprogress = ({ loaded, total }) =>
      onUpdate?.({ type: 'progress', stage: 'Copying the files', fraction: loaded / total });
    request.upload.onload = () =>
      onUpdate?.({ type: 'progress', stage: 'Reading the files', fraction: 0 });
    request.onload = () => {
      if (request.status === 200) resolve(JSON.parse(request.responseText));
      else reject(new WinnowError({ kind: 'input', message: request.responseText }));
    };
    request.onerror = () => reject(unreachable());
    request.onabort = () => reject(new Cancelled());
    signal?.addEventListener('abort', () => request.abort());
    request.send(form);
  });
}

export function uploadDataset(files: PickedFile[], options: CallOptions): Promise<DatasetHandle> {
  return upload('datasets/upload', files, options);
}

/** If the files cannot be read with the draft's, the draft stays as it was. */
export function uploadToDraft(files: PickedFile[], options: CallOptions): Promise<ExtendedDraft> {
  return upload('datasets/upload?add=true', files, options);
}

/** The same for files that the engine can read where they lie. */
export async function addToDraft(paths: string[], { signal }: CallOptions): Promise<ExtendedDraft> {
  return (await send('POST', 'datasets?add=true', { paths }, signal)).json();
}

/** Copies files to the engine, and gives the paths there of those and the folders at the top. */
export function uploadFiles(files: PickedFile[], options: CallOptions): Promise<string[]> {
  return upload('files', files, options);
}

export async function sortPaths(paths: string[]): Promise<SortedPaths> {
  return (await send('POST', 'recordings', { paths })).json();
}

/** Asks a dataset's worker. Aborting the signal cancels the work itself. */
export async function call<Name extends CallName>(
  id: string,
  name: Name,
  request: RequestOf<Name>,
  { signal, onUpdate }: CallOptions = {},
): Promise<ResultOf<Name>> {
  const { body } = await send('POST', `datasets/${id}/${name}`, request, signal);
  let last: Reply<ResultOf<Name>> | undefined;
  try {
    for await (last of unpackStream<Reply<ResultOf<Name>>>(body as ReadableStream<Uint8Array>)) {
      if (last.type !== 'result' && last.type !== 'error' && !signal?.aborted) onUpdate?.(last);
    }
  } catch {
    // A broken stream is explained below, by what did or did not arrive.
  }
  if (signal?.aborted) throw new Cancelled();
  if (last?.type === 'result') return last.result;
  throw last?.type === 'error' ? new WinnowError(last.error) : unreachable();
}
