import { Hono, type Context } from 'hono';
import { stream } from 'hono/streaming';
import { newDataset, type Reply } from '../protocol/calls/calls.ts';
import { pack } from '../protocol/calls/codec.ts';
import { reportOf } from '../protocol/errors.ts';
import { operations, type CallName, type RequestOf } from '../worker/operations/table.ts';
import { bodyOf, smallBody } from './body.ts';
import { clientRoutes } from './client/routes.ts';
import type { Tickets } from './client/tickets.ts';
import type { Datasets } from './datasets.ts';
import type { Downloads } from './downloads.ts';
import type { Environment } from './guards.ts';
import { preferenceRoutes } from './preferences.ts';
import type { ProjectStore } from './projects/project-store.ts';
import { projectRoutes } from './projects/routes.ts';
import { sortPaths } from './recordings.ts';
import type { Scratch } from './scratch.ts';
import type { Uploads } from './uploads.ts';

/** Aborts when the caller hangs up. */
function hangUpOf(context: Context<Environment>): AbortSignal {
  const hangUp = new AbortController();
  context.env.outgoing.once('close', () => hangUp.abort());
  return hangUp.signal;
}

export function apiRoutes(
  datasets: Datasets,
  projectStore: ProjectStore,
  uploads: Uploads,
  attachments: Uploads,
  downloads: Downloads,
  scratch: Scratch,
  tickets: Tickets,
): Hono<Environment> {
  const api = new Hono<Environment>();
  api.onError((error, context) => {
    const { kind, message } = reportOf(error);
    return context.text(message, kind === 'internal' ? 500 : 400);
  });

  api.route('/projects', projectRoutes(datasets, projectStore));
  api.route('/preferences', preferenceRoutes());
  api.route('/client', clientRoutes(datasets, scratch, tickets));

  api.get('/datasets/current', (context) => context.json(datasets.current));

  api.post('/datasets', smallBody, async (context) => {
    const { paths, keepEdits, successor, temporary } = await bodyOf(context, newDataset);
    if (temporary)
      return context.json(
        datasets.addDraftFrom({ paths, options: {} }, { folder: scratch.folder }),
      );
    if (context.req.query('add') === 'true')
      return context.json(await datasets.extendDraft(paths, hangUpOf(context)));
    return context.json(
      successor ? datasets.addSuccessor(paths) : datasets.addDraft(paths, {}, keepEdits),
    );
  });

  api.post('/datasets/upload', async (context) => {
    const signal = hangUpOf(context);
    const paths = await uploads.receive(context.env.incoming);
    const isAdding = context.req.query('add') === 'true';
    return context.json(
      isAdding ? await datasets.extendDraft(paths, signal) : datasets.addDraft(paths),
    );
  });

  api.post('/files', async (context) =>
    context.json(await attachments.receive(context.env.incoming)),
  );

  api.post('/recordings', smallBody, async (context) =>
    context.json(await sortPaths((await bodyOf(context, newDataset)).paths)),
  );

  api.get('/downloads/:name', (context) => {
    const content = downloads.take(context.req.param('name'));
    return content
      ? context.body(content, 200, { 'content-type': 'application/octet-stream' })
      : context.notFound();
  });

  api.delete('/datasets/:id', async (context) => {
    await datasets.remove(context.req.param('id'));
    return context.body(null, 204);
  });

  // The answer is a stream of replies. Hanging up cancels the call.
  api.post('/datasets/:id/:call', smallBody, async (context) => {
    const name = context.req.param('call') as CallName;
    if (!Object.hasOwn(operations, name)) return context.notFound();
    const request = await bodyOf(context, operations[name].request);
    // A program can make its edits again by running again. A person's must not be lost.
    if (name === 'edit' && context.get('hasTicket'))
      await datasets.projectOf(context.req.param('id')).makeLasting();
    context.header('content-type', 'application/vnd.msgpack');
    return stream(context, async (output) => {
      const signal = hangUpOf(context);
      const send = (reply: Reply): Promise<unknown> => output.write(pack(reply));
      const options = { signal, onUpdate: (update: Reply) => void send(update) };
      const [id, exporting] = [context.req.param('id'), request as RequestOf<'export'>];
      const answer =
        operations[name].writes && exporting.path === undefined
          ? downloads.prepare((path) =>
              datasets.call(id, name as 'export', { ...exporting, path }, options),
            )
          : datasets.call(id, name, request, options);
      await answer.then(
        (result) => send({ type: 'result', result }),
        (error: unknown) => send({ type: 'error', error: reportOf(error) }),
      );
    });
  });
  return api;
}
