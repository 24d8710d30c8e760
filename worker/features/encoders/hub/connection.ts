import { EnvHttpProxyAgent, fetch as fetchThrough, type RequestInit } from 'undici';
import type { Job } from '../../../compute/job.ts';
import { hubAddress, hubToken } from './settings.ts';

/** Its message is a clause. `passing`: another try may get further. */
export class TransferError extends Error {
  readonly passing: boolean;

  constructor(cause: string, { passing = false } = {}) {
    super(cause);
    this.passing = passing;
  }
}

export interface Watch {
  job: Job;
  /** How long the server may stay silent. */
  patienceMs: number;
}

/** What each call of the Hub's client is given. */
export interface HubAccess {
  hubUrl: string;
  fetch: typeof fetch;
}

function refusal(status: number): TransferError {
  // The Hub answers 401 for a name that does not exist, so as not to give private ones away.
  const causes: Record<number, string> = {
    401: 'there is no such model, or it needs a valid HF_TOKEN',
    403: 'access is denied; a gated model needs its terms accepted, and HF_TOKEN',
    404: 'the server does not have it',
  };
  const cause = `${causes[status] ?? 'the server refused'} (HTTP ${status})`;
  return new TransferError(cause, { passing: status >= 500 });
}

function unreachable(error: unknown): TransferError {
  const { code } = ((error as Error).cause ?? {}) as NodeJS.ErrnoException;
  const cause = `the server cannot be reached${typeof code === 'string' ? ` (${code})` : ''}`;
  return new TransferError(`${cause}; check your connection`, { passing: true });
}

/**
 * Lends `use` the means to ask the Hub: through the proxy that the environment names, with the
 * token for the Hub's own origin alone, until a cancel or a silence. `use` calls `heard` whenever
 * bytes arrive. What goes wrong on the way is thrown as a `TransferError`.
 */
export async function withHub<Result>(
  { job, patienceMs }: Watch,
  use: (access: HubAccess, heard: () => void) => Promise<Result>,
): Promise<Result> {
  const [hubUrl, token] = [hubAddress(), hubToken()];
  const controller = new AbortController();
  const stalled = new TransferError('the server stopped answering', { passing: true });
  const dispatcher = new EnvHttpProxyAgent();
  const silence = setTimeout(() => controller.abort(stalled), patienceMs);

  // The client keeps only the message of a failed request, so the cause is held as the abort's.
  const request = async (url: string | URL, init: RequestInit = {}): Promise<unknown> => {
    const headers = {
      ...(init.headers as Record<string, string>),
      // A compressed answer would make lengths and ranges count other bytes than the file's.
      'accept-encoding': 'identity',
      ...(token &&
        new URL(url).origin === new URL(hubUrl).origin && { authorization: `Bearer ${token}` }),
    };
    const { signal } = controller;
    const response = await fetchThrough(url, { ...init, headers, dispatcher, signal }).catch(
      (error: unknown) => {
        controller.abort(unreachable(error));
        throw error;
      },
    );
    silence.refresh();
    if (!response.ok) controller.abort(refusal(response.status));
    signal.throwIfAborted();
    return response;
  };

  try {
    return await job.withSignal((cancel) => {
      cancel.throwIfAborted();
      cancel.addEventListener('abort', () => controller.abort(cancel.reason));
      return use({ hubUrl, fetch: request as typeof fetch }, () => silence.refresh());
    });
  } catch (error) {
    controller.signal.throwIfAborted();
    if (error instanceof SyntaxError) throw new TransferError("its answer is not the Hub's");
    if (error instanceof TypeError)
      throw new TransferError('the connection was lost', { passing: true });
    throw error;
  } finally {
    clearTimeout(silence);
    controller.abort();
    await dispatcher.destroy();
  }
}
