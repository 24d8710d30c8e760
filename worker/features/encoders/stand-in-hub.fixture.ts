import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { catalogue } from './catalogue.ts';

type Files = Record<string, Uint8Array | string>;

/** A test may change `models`, `ignoresRange` and `mishap` at any time. */
export interface StandInHub {
  url: string;
  /** Files by catalogue id. */
  models: Record<string, Files>;
  /** Every request for a file's bytes, with the status that it got. */
  downloads: { file: string; range?: string; ifRange?: string; status: number }[];
  ignoresRange: boolean;
  /** What befalls a `.onnx` file. A drop or a stall comes after half of what was asked for. */
  mishap?: 'drop' | 'stall' | 'damage' | 'overrun';
  cutConnections(): void;
  close(): Promise<void>;
}

function digest(algorithm: string, content: string | Uint8Array): string {
  return createHash(algorithm).update(content).digest('hex');
}

function send(
  hub: StandInHub,
  file: string,
  content: Buffer,
  request: IncomingMessage,
  response: ServerResponse,
): void {
  // As on the Hub's storage, this looks like the file's SHA-256 and is not.
  const etag = `"${digest('sha3-256', content)}"`;
  const { range } = request.headers;
  const ifRange = request.headers['if-range'] as string | undefined;
  const partial = range && !hub.ignoresRange && (ifRange ?? etag) === etag;
  const start = partial ? Number(/\d+/.exec(range)) : 0;
  const mishap = file.endsWith('.onnx') && request.method === 'GET' ? hub.mishap : undefined;
  const body = Buffer.concat([content.subarray(start), Buffer.alloc(mishap === 'overrun' ? 9 : 0)]);
  const status = partial ? 206 : 200;
  response.writeHead(status, {
    etag,
    'content-length': body.length,
    ...(partial && { 'content-range': `bytes ${start}-${content.length - 1}/${content.length}` }),
  });
  if (request.method === 'GET') hub.downloads.push({ file, range, ifRange, status });
  if (mishap === 'damage') body[0] ^= 1;
  if (mishap !== 'drop' && mishap !== 'stall') return void response.end(body);
  response.write(body.subarray(0, body.length >> 1));
  if (mishap === 'drop') response.socket?.end();
}

function answer(hub: StandInHub, request: IncomingMessage, response: ServerResponse): void {
  const [, stored, repository, revision, file] =
    /^(\/storage)?\/(.+)\/resolve\/(\w+)\/(.+)$/.exec(request.url ?? '') ?? [];
  const entry = catalogue.find((each) => each.repository === repository);
  const found = entry && entry.revision === revision && hub.models[entry.id][file];
  if (!found) return void response.writeHead(404).end();
  const content = Buffer.from(found);
  if (stored) return send(hub, file, content, request, response);
  const location = `/storage${request.url}`;
  if (file.endsWith('.onnx')) {
    response.writeHead(302, {
      location: hub.url + location,
      'x-linked-etag': `"${digest('sha256', content)}"`,
      'x-linked-size': content.length,
    });
  } else {
    response.writeHead(307, { location, 'x-linked-etag': `"${digest('sha1', content)}"` });
  }
  response.end();
}

/** Answers as the Hugging Face Hub does: a redirect, whose headers describe the file. */
export async function serveRepositories(models: Record<string, Files>): Promise<StandInHub> {
  const server = createServer((request, response) => answer(hub, request, response));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const hub: StandInHub = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    models,
    downloads: [],
    ignoresRange: false,
    cutConnections: () => server.closeAllConnections(),
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
  return hub;
}
