import { Cancelled } from '../../../protocol/errors.ts';
import type { Job } from '../../compute/job.ts';

const MOST_REDIRECTS = 10;
const CANCEL_POLL_MS = 100;
/** A compressed answer would make lengths and ranges count other bytes than the file's. */
const PLAIN = { 'accept-encoding': 'identity' };

/** Its message is a clause. `passing`: another try may get further. */
export class TransferError extends Error {
  readonly passing: boolean;

  constructor(cause: string, { passing = false } = {}) {
    super(cause);
    this.passing = passing;
  }
}

export interface RemoteFile {
  url: string;
  size: number | undefined;
  sha256: string | undefined;
  /** Changes when the file does. */
  etag: string | undefined;
}

export interface Watch {
  job: Job;
  /** How long the server may stay silent. */
  patienceMs: number;
}

/** The requests for one file, which end at a cancel or after a silence. Close it when done. */
export class Connection {
  private readonly controller = new AbortController();
  private readonly silence: NodeJS.Timeout;
  private readonly poll: NodeJS.Timeout;

  constructor({ job, patienceMs }: Watch) {
    const stalled = new TransferError('the server stopped answering', { passing: true });
    this.silence = setTimeout(() => this.controller.abort(stalled), patienceMs);
    this.poll = setInterval(() => {
      if (job.cancelled) this.controller.abort(new Cancelled());
    }, CANCEL_POLL_MS);
  }

  async request(
    url: string,
    init: { method?: 'HEAD'; redirect?: 'manual'; headers?: Record<string, string> },
  ): Promise<Response> {
    const { signal } = this.controller;
    try {
      const response = await fetch(url, {
        ...init,
        headers: { ...PLAIN, ...init.headers },
        signal,
      });
      this.silence.refresh();
      return response;
    } catch (error) {
      signal.throwIfAborted();
      const { code } = ((error as Error).cause ?? {}) as NodeJS.ErrnoException;
      const cause = `the server cannot be reached${code ? ` (${code})` : ''}`;
      throw new TransferError(`${cause}; check your connection`, { passing: true });
    }
  }

  async *chunks({ body }: Response): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
        this.silence.refresh();
        yield chunk;
      }
    } catch {
      this.controller.signal.throwIfAborted();
      throw new TransferError('the connection was lost', { passing: true });
    }
  }

  close(): void {
    clearTimeout(this.silence);
    clearInterval(this.poll);
    this.controller.abort();
  }
}

export function requireSuccess({ ok, status }: Response): void {
  if (ok) return;
  const cause = status === 404 ? 'the server does not have it' : 'the server refused';
  throw new TransferError(`${cause} (HTTP ${status})`, { passing: status >= 500 });
}

/**
 * The Hub redirects a small file within itself, and a large one to storage. Only the latter
 * redirect tells the SHA-256: storage's own ETag looks like one, but is another hash.
 */
export async function describeFile(url: string, watch: Watch): Promise<RemoteFile> {
  const connection = new Connection(watch);
  try {
    let address = url;
    let linked: string | undefined;
    for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
      const response = await connection.request(address, { method: 'HEAD', redirect: 'manual' });
      const { headers, status } = response;
      linked ??= headers.get('x-linked-etag') ?? undefined;
      const location = status >= 300 && status < 400 ? headers.get('location') : null;
      if (location && !headers.has('x-linked-size')) {
        address = new URL(location, address).href;
        continue;
      }
      if (!location) requireSuccess(response);
      return {
        url,
        size: Number(headers.get('x-linked-size') ?? headers.get('content-length')) || undefined,
        sha256: linked?.match(/^(?:W\/)?"?([0-9a-f]{64})"?$/)?.[1],
        etag: linked ?? headers.get('etag') ?? undefined,
      };
    }
    throw new TransferError('the server redirects without end');
  } finally {
    connection.close();
  }
}
