import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { getRequestListener } from '@hono/node-server';
import { serveStatic } from '@hono/node-server/serve-static';
import { Hono } from 'hono';
import type { EngineOptions } from '../protocol/calls/calls.ts';
import { InputError } from '../protocol/errors.ts';
import type { ProjectOpening, ProjectDraft } from '../protocol/project/project.ts';
import { dataFolder } from '../worker/compute/folders.ts';
import { Tickets } from './client/tickets.ts';
import { Datasets } from './datasets.ts';
import { Downloads } from './downloads.ts';
import { requireToken, sameOriginOnly, strictHeaders, type Environment } from './guards.ts';
import { draftProject } from './projects/opening.ts';
import { ProjectStore } from './projects/project-store.ts';
import { apiRoutes } from './routes.ts';
import { Scratch } from './scratch.ts';
import { Uploads } from './uploads.ts';

const LOOPBACK = '127.0.0.1';

export interface RunningServer {
  /** The token is in the fragment, which browsers never send or log. */
  url: string;
  datasets: Datasets;
  projectStore: ProjectStore;
  draftProject(opening: ProjectOpening): Promise<ProjectDraft>;
  /** Settles once the project is saved. */
  close(): Promise<void>;
}

/** Port 0 takes any free one. */
export async function startServer(port: number, options: EngineOptions): Promise<RunningServer> {
  const token = randomBytes(24).toString('base64url');
  const scratch = new Scratch();
  const uploads = new Uploads(scratch);
  const projectStore = new ProjectStore(dataFolder(), (path) => scratch.holds(path));
  const datasets = new Datasets(options, projectStore, (paths) => uploads.keepOnly(paths));

  const app = new Hono<Environment>();
  const tickets = new Tickets();
  app.use(strictHeaders(tickets), sameOriginOnly);
  app.use('/api/*', requireToken(token, tickets));
  const [attachments, downloads] = [new Uploads(scratch), new Downloads(scratch)];
  const api = apiRoutes(datasets, projectStore, uploads, attachments, downloads, scratch, tickets);
  app.route('/api', api);
  app.get('*', serveStatic({ root: fileURLToPath(new URL('../renderer', import.meta.url)) }));

  // No time limit on a request: a large upload through a tunnel takes as long as it takes.
  const server = createServer({ requestTimeout: 0 }, getRequestListener(app.fetch));
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? 'another program is using it' : error.message;
    throw new InputError(`Winnow cannot listen on port ${port}: ${cause}.`);
  });
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/#token=${token}`,
    datasets,
    projectStore,
    draftProject: (opening) => draftProject(datasets, projectStore, opening),
    async close() {
      server.close().closeAllConnections();
      await datasets.close();
      scratch.remove();
    },
  };
}
