import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { catalogue } from '../catalogue.ts';
import { bertCheckpoint, dinov2Checkpoint } from '../convert/checkpoints.fixture.ts';
import type { ModelFiles } from '../tiny-models.fixture.ts';

/** A test may change `models`, `head`, `token`, `ignoresRange` and `mishap` at any time. */
export interface StandInHub {
  url: string;
  /** Files by catalogue id, or by the name of any other repository. */
  models: Record<string, ModelFiles>;
  /** The commit of every branch. */
  head: string;
  /** Without which nothing is served. */
  token?: string;
  /** Every request for a file's bytes, with the status that it got. */
  downloads: { file: string; range?: string; status: number }[];
  /** The tokens that reached the storage, which is another origin. */
  leaked: string[];
  ignoresRange: boolean;
  /** What befalls a model's weights. A drop or a stall comes after half of what was asked for. */
  mishap?: 'drop' | 'stall' | 'damage' | 'overrun';
  cutConnections(): void;
  close(): Promise<void>;
}

const isLarge = (file: string): boolean => /\.(safetensors|onnx)/.test(file);

function entryOf(path: string, content: Buffer): object {
  const size = content.length;
  const oid = createHash('sha1').update(`blob ${size}\0`).update(content).digest('hex');
  const lfs = { oid: createHash('sha256').update(content).digest('hex'), size };
  return { type: 'file', path, size, ...(isLarge(path) ? { oid: '0'.repeat(40), lfs } : { oid }) };
}

function filesOf(hub: StandInHub, repository: string): ModelFiles | undefined {
  return hub.models[catalogue.find((each) => each.repository === repository)?.id ?? repository];
}

function send(hub: StandInHub, request: IncomingMessage, response: ServerResponse): void {
  const [, repository, file] = /^\/(.+)\/resolve\/\w+\/(.+)$/.exec(request.url ?? '') ?? [];
  const content = Buffer.from(filesOf(hub, repository)?.[file] ?? '');
  const { range } = request.headers;
  const partial = range && !hub.ignoresRange;
  const start = partial ? Number(/\d+/.exec(range)) : 0;
  const mishap = isLarge(file) ? hub.mishap : undefined;
  const body = Buffer.concat([content.subarray(start), Buffer.alloc(mishap === 'overrun' ? 9 : 0)]);
  const status = partial ? 206 : 200;
  response.writeHead(status, { 'content-length': body.length });
  hub.downloads.push({ file, range, status });
  if (mishap === 'damage') body[0] ^= 1;
  if (mishap !== 'drop' && mishap !== 'stall') return void response.end(body);
  response.write(body.subarray(0, body.length >> 1));
  if (mishap === 'drop') response.socket?.end();
}

function answer(
  hub: StandInHub,
  storage: string,
  request: IncomingMessage,
  response: ServerResponse,
): void {
  const { url = '', headers } = request;
  const [, repository, asked] = /^(?:\/api\/models)?\/([^/]+\/[^/]+)\/(\w+)\//.exec(url) ?? [];
  const files = filesOf(hub, repository);
  const isAllowed = !hub.token || headers.authorization === `Bearer ${hub.token}`;
  if (!files || !isAllowed) return void response.writeHead(401).end();
  if (asked === 'revision') return void response.end(JSON.stringify({ sha: hub.head }));
  if (asked === 'tree') {
    const entries = Object.entries(files).map(([path, each]) => entryOf(path, Buffer.from(each)));
    return void response.end(JSON.stringify(entries));
  }
  if (!isLarge(url)) return send(hub, request, response);
  response.writeHead(302, { location: storage + url }).end();
}

async function listen(server: Server): Promise<string> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Serves tiny models under the catalogue's names, as the Hub does. Set HF_ENDPOINT to its `url`. */
export async function startTinyHub(): Promise<StandInHub> {
  const storage = createServer((request, response) => {
    if (request.headers.authorization) hub.leaked.push(request.headers.authorization);
    send(hub, request, response);
  });
  const storageUrl = await listen(storage);
  const front = createServer((request, response) => answer(hub, storageUrl, request, response));
  const hub: StandInHub = {
    url: await listen(front),
    models: {
      minilm: bertCheckpoint(),
      multilingual: bertCheckpoint(),
      dinov2: dinov2Checkpoint(),
      'dinov2-base': dinov2Checkpoint({ hidden_size: 768 }),
    },
    head: 'a'.repeat(40),
    downloads: [],
    leaked: [],
    ignoresRange: false,
    cutConnections: () => storage.closeAllConnections(),
    async close() {
      for (const server of [front, storage]) server.close().closeAllConnections();
    },
  };
  return hub;
}
