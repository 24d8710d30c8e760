import { Option, type Command } from 'commander';
import { requireDevice } from '../worker/compute/compute.ts';
import {
  DATA_HELP,
  engineOptionsOf,
  openOptionsOf,
  wholeNumber,
  withDataFlags,
  type DataFlags,
} from './data-flags.ts';
import { print, tell } from './terminal.ts';

export interface ServeFlags extends DataFlags {
  port: number;
  open: boolean;
  supervised?: boolean;
}

export function withServeFlags(command: Command): Command {
  command
    .argument('[data...]', DATA_HELP)
    .option('--port <n>', 'the port on 127.0.0.1; 0 takes any free one', wholeNumber(0, 65535), 0)
    .option('--no-open', 'print the address without opening a browser');
  return withDataFlags(command);
}

export async function serve(paths: string[], flags: ServeFlags): Promise<void> {
  requireDevice(flags.device);
  // Loaded here, so that the other commands do not wait for the server's libraries.
  const { startServer } = await import('../server/server.ts');
  const server = await startServer(flags.port, engineOptionsOf(flags));
  const stop = (): void => {
    server.close();
    process.exit();
  };
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, stop);
  // The shell holds the other end of stdin, which closes however the shell ends.
  if (flags.supervised) process.stdin.once('end', stop).resume();

  if (paths.length > 0) {
    const options = openOptionsOf(flags);
    const { id } = server.datasets.addDraft(paths, options);
    await server.datasets.call(id, 'open', options).catch((error: unknown) => {
      server.close();
      throw error;
    });
  }

  const url = flags.seed === 0 ? server.url : `${server.url}&seed=${flags.seed}`;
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
