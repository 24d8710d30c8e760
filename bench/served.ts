import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { CallName, DatasetHandle, Reply, RequestOf } from '../protocol/calls.ts';
import { unpackStream } from '../protocol/codec.ts';
import { winnowMain } from './processes.ts';

/** Serves a dataset for the length of `use`, which is given the address. */
export async function whileServed(
  words: string[],
  use: (url: URL) => Promise<void>,
): Promise<void> {
  const command = [winnowMain, 'serve', ...words, '--no-open', '--supervised'];
  const server = spawn(process.execPath, command, { stdio: ['pipe', 'pipe', 'inherit'] });
  try {
    const [line] = await once(server.stdout, 'data');
    await use(new URL(String(line).trim()));
  } finally {
    server.stdin.end();
  }
}

type Caller = <Name extends CallName>(
  name: Name,
  request: RequestOf<Name>,
  onReply?: (reply: Reply) => unknown,
) => Promise<void>;

/** Calls the served dataset over HTTP, as the window does. */
export async function callerOf({ origin, hash }: URL): Promise<Caller> {
  const headers = { authorization: `Bearer ${new URLSearchParams(hash.slice(1)).get('token')}` };
  const { id }: DatasetHandle = await (
    await fetch(`${origin}/api/datasets/current`, { headers })
  ).json();
  return async (name, request, onReply) => {
    const { body } = await fetch(`${origin}/api/datasets/${id}/${name}`, {
      method: 'POST',
      headers,
      body: JSON.stringify(request),
    });
    for await (const reply of unpackStream<Reply>(body as ReadableStream<Uint8Array>)) {
      if (reply.type === 'error') throw new Error(reply.error.message);
      onReply?.(reply);
    }
  };
}
