/** For a program, such as the Python package, that drives the server and shows windows on its data. */
import { mkdtemp } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { Hono } from 'hono';
import { lassoReport, newWindow, type LassoReport } from '../../protocol/calls/client.ts';
import { bodyOf, smallBody } from '../body.ts';
import type { Datasets } from '../datasets.ts';
import type { Environment } from '../guards.ts';
import { rowCountOf } from '../projects/contents.ts';
import { contentOf } from '../projects/sources.ts';
import type { Scratch } from '../scratch.ts';
import type { Tickets } from './tickets.ts';

export function clientRoutes(
  datasets: Datasets,
  scratch: Scratch,
  tickets: Tickets,
): Hono<Environment> {
  const routes = new Hono<Environment>().use(smallBody);
  let lasso: LassoReport | null = null;

  // The server owns the folder, so that it goes even when the program is killed.
  routes.post('/folder', async (context) =>
    context.json(await mkdtemp(join(scratch.folder, 'client-'))),
  );

  routes.post('/windows', async (context) =>
    context.json(tickets.issue((await bodyOf(context, newWindow)).framed)),
  );

  // A window may have opened the same rows anew, which changes the id and not the content.
  routes.get('/dataset', (context) => {
    if (!datasets.current) return context.json(null);
    const { id } = datasets.current;
    const { sources, rows } = datasets.projectOf(id).contents;
    const content = `${contentOf(sources)} ${rowCountOf({ rows })}`;
    return context.json({ id, name: basename(sources[0].path), content });
  });

  routes.get('/changes', (context) => context.json(datasets.changes));

  routes.get('/lasso', (context) => context.json(lasso));

  routes.put('/lasso', async (context) => {
    lasso = await bodyOf(context, lassoReport);
    return context.body(null, 204);
  });
  return routes;
}
