import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';

/** Sends files as the window does. */
export function upload({ post }, files, route = 'datasets/upload') {
  const form = new FormData();
  for (const [name, content] of Object.entries(files))
    form.append(encodeURIComponent(name), new Blob([content]), 'file');
  return post(route, form);
}

/** Stands in for the world outside: a server on loopback that counts who reaches it. */
export async function startOutside() {
  const server = createServer((_request, response) => response.end('outside'));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const outside = {
    port,
    url: `http://127.0.0.1:${port}`,
    connections: 0,
    close: () => server.close().closeAllConnections(),
  };
  server.on('connection', () => outside.connections++);
  return outside;
}

/** The workspace, with every Node process that it starts behind guards-fence.fixture.cjs. */
export function fenced(place, more = {}) {
  const fence = fileURLToPath(new URL('guards-fence.fixture.cjs', import.meta.url));
  const log = place.path('fence.log');
  const noted = (kind) =>
    (existsSync(log) ? readFileSync(log, 'utf8') : '')
      .split('\n')
      .flatMap((line) => (line.startsWith(kind) ? line.slice(kind.length + 1) : []));
  const variables = { NODE_OPTIONS: `--require ${JSON.stringify(fence)}`, FENCE_LOG: log, ...more };
  return {
    ...place.withEnvironment(variables),
    variables,
    /** The scripts that ran behind the fence; `thread` for each thread of theirs. */
    watched: () => noted('watching'),
    attempts: () => noted('blocked'),
  };
}
