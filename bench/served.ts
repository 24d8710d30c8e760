import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { DatasetHandle, Reply } from '../protocol/calls/calls.ts';
import { unpackStream } from '../protocol/calls/codec.ts';
import type { CallName, RequestOf } from '../worker/operations/table.ts';
import { winnowMain } from './processes.ts';

/** Serves a dataset for the length of `use`, which is given the address and the process id. */
export async function whileServed<Result>(
  words: string[],
  use: (url: URL, pid: number) => Promise<Result>,
): Promise<Result> {
  const command = [winnowMain, 'serve', ...words, '--no-open', '--supervised'];
  const server = spawn(process.execPath, command, { stdio: ['pipe', 'pipe', 'inherit'] });
  const ended = once(server, 'exit');
  try {
    const [line] = await once(server.stdout, 'data');
    return await use(new URL(String(line).trim()), server.pid as number);
  } finally {
    server.stdin.end();
    await ended;
  }
}

/** From starting the server to the end of `use`. The server's stopping is not counted. */
export async function secondsServed(
  words: string[],
  use: (call: Caller) => Promise<unknown>,
): Promise<number> {
  const started = performance.now();
  return whileServed(words, async (url) => {
    await use(await callerOf(url));
    return (performance.now() - started) / 1000;
  });
}

type Caller = <Name extends CallName>(
  name: Name,
  request: RequestOf<Name>,
  onReply?: (reply: Reply) => unknown,
  signal?: AbortSignal,
) => Promise<void>;

/** Calls the served dataset over HTTP, as the window does. */
export async function callerOf({ origin, hash }: URL): Promise<Caller> {
  const headers = { authorization: `Bearer ${new URLSearchParams(hash.slice(1)).get('token')}` };
  const { id }: DatasetHandle = await (
    await fetch(`${origin}/api/datasets/current`, { headers })
  ).json();
  return async (name, request, onReply, signal) => {
    const { body } = await fetch(`${origin}/api/datasets/${id}/${name}`, {
      method: 'POST',
      headers,
      signal,
      body: JSON.stringify(request),
    });
    for await (const reply of unpackStream<Reply>(body as ReadableStream<Uint8Array>)) {
      if (reply.type === 'error') throw new Error(reply.error.message);
      onReply?.(reply);
    }
  };
}
