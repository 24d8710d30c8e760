import type { Command } from 'commander';
import { listSteps } from '../worker/index.ts';
import { describeParameter } from './methods.ts';
import { print, printJson } from './terminal.ts';

export function addSteps(program: Command): void {
  program
    .command('steps')
    .description('list the steps that can run before a method, and their parameters')
    .option('--json', 'print JSON')
    .action(({ json }: { json?: boolean }) => {
      if (json) return printJson(listSteps());
      const described = listSteps().map(({ id, title, summary, parameters }) => {
        const settings = Object.entries(parameters).map(([name, parameter]) =>
          describeParameter([`${id}.${name}`, parameter]),
        );
        return [`${id}: ${title}`, `  ${summary}`, ...settings].join('\n');
      });
      print(`${described.join('\n\n')}\n`);
    });
}
