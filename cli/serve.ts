import { basename, resolve } from 'node:path';
import { Option, type Command } from 'commander';
import type { DatasetHandle } from '../protocol/calls/calls.ts';
import { describeConflicts } from '../protocol/dataset/edits.ts';
import { AUTO } from '../protocol/dataset/encoders.ts';
import { InputError, UsageError } from '../protocol/errors.ts';
import { describeTrouble } from '../protocol/project/project-name.ts';
import { sourcesIn, withRecording } from '../protocol/project/signal-sources.ts';
import type { Datasets } from '../server/datasets.ts';
import type { RunningServer } from '../server/server.ts';
import { downloadEncoder, isOtherHubModel, requireDevice } from '../worker/index.ts';
import {
  DATA_HELP,
  engineOptionsOf,
  openOptionsOf,
  wholeNumber,
  withDataFlags,
  type DataFlags,
} from './data-flags.ts';
import { projectToOpen } from './project-flags.ts';
import { print, tell, terminalJob, warn } from './terminal.ts';

export interface ServeFlags extends DataFlags {
  port: number;
  open: boolean;
  resume?: boolean;
  dynamics?: string;
  supervised?: boolean;
}

export function withServeFlags(command: Command): Command {
  command
    .argument('[data...]', DATA_HELP)
    .option('--port <n>', 'the port on 127.0.0.1; 0 takes any free one', wholeNumber(0, 65535), 0)
    .option('--no-open', 'print the address without opening a browser')
    .option('--resume', 'reopen the latest project, if there is one, in place of the data')
    .option(
      '--dynamics <path>',
      "a recorded training run of the data, to use in place of Winnow's proxy",
    );
  return withDataFlags(command);
}

async function openWithEdits(
  datasets: Datasets,
  { id, options }: DatasetHandle,
  edits: string[] = [],
): Promise<void> {
  await datasets.call(id, 'open', options);
  for (const path of edits) {
    const { edit, warnings, conflicts } = await datasets.call(id, 'readAnswers', { path });
    warn(warnings);
    if (conflicts) warn([`${basename(path)} will ${describeConflicts(conflicts)}.`]);
    if (Object.keys(edit).length > 0) await datasets.call(id, 'edit', { step: { edit } });
  }
}

/** It is read here, so that a wrong one is refused in the terminal and not kept in the project. */
async function attachRecording(datasets: Datasets, id: string, given: string): Promise<void> {
  const path = resolve(given);
  const { confidence } = await datasets.call(id, 'dynamics', { path });
  const plot = { isShown: confidence.some(Number.isFinite), colourBy: 'correctness' } as const;
  await datasets.projectOf(id).keep(({ view }) => ({
    view: { cartography: plot, ...view, sources: withRecording(sourcesIn(view), { path }) },
  }));
}

/** `auto` is left to the window, which is usable meanwhile. A Hugging Face id is fetched here. */
async function draftOf(
  datasets: Datasets,
  paths: string[],
  flags: ServeFlags,
): Promise<DatasetHandle> {
  const options = openOptionsOf(flags);
  if (options.encoder === AUTO) delete options.encoder;
  else if (options.encoder && isOtherHubModel(options.encoder))
    options.encoder = await downloadEncoder(options.encoder, terminalJob());
  return datasets.addDraft(paths, options);
}

/** Opens what was named. Gives the path of a project that is left for the window to open. */
async function openAtLaunch(
  server: RunningServer,
  paths: string[],
  flags: ServeFlags,
): Promise<string | undefined> {
  const { datasets, projectStore } = server;
  const latest = flags.resume ? (await projectStore.recent()).at(0)?.path : undefined;
  if (latest || paths.length === 0) return latest;
  const project = projectToOpen(paths, flags);
  const outcome = project
    ? await server.draftProject({ path: project })
    : { handle: await draftOf(datasets, paths, flags) };
  if ('handle' in outcome) {
    await openWithEdits(datasets, outcome.handle, flags.edits);
    if (flags.dynamics) await attachRecording(datasets, outcome.handle.id, flags.dynamics);
    warn(datasets.projectOf(outcome.handle.id).state.notes);
    return undefined;
  }
  const troubles = outcome.troubles.map(describeTrouble);
  if (flags.edits ?? flags.dynamics) throw new InputError(`${project}: ${troubles[0]}`);
  warn(troubles);
  return project && resolve(project);
}

export async function serve(paths: string[], flags: ServeFlags): Promise<void> {
  requireDevice(flags.device);
  if (flags.edits && paths.length === 0)
    throw new UsageError('--edits needs the data that they are for.');
  if (flags.dynamics !== undefined && (paths.length === 0 || flags.resume))
    throw new UsageError('--dynamics needs the data, or the project, that the run was trained on.');
  // Loaded here, so that the other commands do not wait for the server's libraries.
  const { startServer } = await import('../server/server.ts');
  const server = await startServer(flags.port, engineOptionsOf(flags));
  const stop = (): void => void server.close().finally(() => process.exit());
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, stop);
  // The shell holds the other end of stdin, which closes however the shell ends.
  if (flags.supervised) process.stdin.once('end', stop).resume();

  const project = await openAtLaunch(server, paths, flags).catch(async (error: unknown) => {
    await server.close();
    throw error;
  });

  const seed = flags.seed === 0 ? '' : `&seed=${flags.seed}`;
  const encoder = flags.encoder === AUTO && paths.length > 0 ? `&encoder=${AUTO}` : '';
  const url = `${server.url}${seed}${encoder}${project ? `&project=${encodeURIComponent(project)}` : ''}`;
  print(`${url}\n`);
  if (flags.supervised) return;
  tell('Winnow is running at the address above. Press Ctrl+C to stop it.');
  if (flags.open) {
    const { default: open } = await import('open');
    // Without a browser to start, the printed address still serves.
    await open(url).then(
      (browser) => browser.on('error', () => {}),
      () => {},
    );
  }
}

export function addServe(program: Command): void {
  const command = program
    .command('serve')
    .description('run the app in a browser, and print its address')
    .addOption(new Option('--supervised', 'stop when stdin closes').hideHelp());
  withServeFlags(command).action(serve);
}
