import { Hono } from 'hono';
import { z } from 'zod';
import { UsageError } from '../../protocol/errors.ts';
import { projectOpening, savingAs, workChange } from '../../protocol/project/project.ts';
import { changed } from '../../protocol/project/work.ts';
import { bodyOf, smallBody } from '../body.ts';
import type { Datasets } from '../datasets.ts';
import type { Environment } from '../guards.ts';
import { holdsRules, holdsWork } from './contents.ts';
import { draftProject } from './opening.ts';
import type { ProjectStore } from './project-store.ts';

/** An open project goes by its dataset's id, so a window that is out of date cannot reach another. */
export function projectRoutes(datasets: Datasets, projectStore: ProjectStore): Hono<Environment> {
  const routes = new Hono<Environment>().use(smallBody);

  routes.get('/', async (context) => context.json(await projectStore.recent()));

  routes.post('/open', async (context) =>
    context.json(await draftProject(datasets, projectStore, await bodyOf(context, projectOpening))),
  );

  routes.post('/forget', async (context) => {
    const { path } = await bodyOf(context, z.strictObject({ path: z.string() }));
    const isListed = (await projectStore.recent()).some((project) => project.path === path);
    if (!isListed) throw new UsageError(`${path} is not among the recent projects.`);
    await projectStore.forget(path);
    return context.json(await projectStore.recent());
  });

  routes.get('/:id', (context) => context.json(datasets.projectOf(context.req.param('id')).state));

  routes.patch('/:id', async (context) => {
    const change = await bodyOf(context, workChange);
    const project = datasets.projectOf(context.req.param('id'));
    const added = changed({}, change);
    if (context.get('hasTicket') && (holdsWork(added) || holdsRules(added)))
      await project.makeLasting();
    const failure = await project.keep((work) => changed(work, change));
    if (!context.get('hasTicket')) datasets.changes++;
    return context.json({ failure });
  });

  routes.post('/:id/save-as', async (context) => {
    const { path, replace = false } = await bodyOf(context, savingAs);
    const project = datasets.projectOf(context.req.param('id'));
    await project.saveAs(path, replace);
    datasets.changes++;
    return context.json(project.state);
  });
  return routes;
}
