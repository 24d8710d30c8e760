import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { SAMPLE } from '../protocol/dataset/dataset.ts';
import { UsageError } from '../protocol/errors.ts';
import { quoted } from '../protocol/words.ts';
import { serve, withServeFlags, type ServeFlags } from './serve.ts';
import { tell } from './terminal.ts';

function refuseMistypedCommand(program: Command, [first = SAMPLE]: string[]): void {
  if (first === SAMPLE || /[./\\]/.test(first) || existsSync(first)) return;
  const commands = program.commands.map((command) => command.name()).join(', ');
  throw new UsageError(
    `${quoted(first)} is neither a command nor a file. The commands are: ${commands}.`,
  );
}

/** `winnow [DATA]`: the desktop window, or a browser where there cannot be one. */
export function addApp(program: Command): void {
  withServeFlags(program).action(async (paths: string[], flags: ServeFlags) => {
    refuseMistypedCommand(program, paths);
    const { launchDesktop } = await import('./desktop.ts');
    const outcome = await launchDesktop(process.argv.slice(2));
    if (outcome.ran) {
      process.exitCode = outcome.exitCode;
      return;
    }
    tell(`The desktop window cannot open (${outcome.reason}), so Winnow is served to a browser.`);
    await serve(paths, flags);
  });
  // They would push the commands off the screen.
  for (const option of program.options) if (option.helpGroupHeading) option.hideHelp();
  program.addHelpText(
    'after',
    '\nWith no command, winnow opens the app, and takes the flags of `winnow serve`.',
  );
}
