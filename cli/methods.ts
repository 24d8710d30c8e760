import type { Command } from 'commander';
import type { MethodInfo } from '../protocol/method.ts';
import { describeValues, type Parameter } from '../protocol/parameters.ts';
import { listMethods } from '../worker/methods/registry.ts';
import { print, printJson } from './terminal.ts';

function describeParameter([name, parameter]: [string, Parameter]): string {
  const usage =
    parameter.type === 'per-class' ? `${name}.CLASS=…` : `${name}=${parameter.default ?? 'auto'}`;
  return `  --set ${usage}  (${describeValues(parameter)})\n      ${parameter.help}`;
}

function describe({
  id,
  title,
  summary,
  citation,
  adaptation,
  caution,
  parameters,
}: MethodInfo): string {
  const notes = { Paper: citation, Adapted: adaptation, Caution: caution };
  return [
    `${id}: ${title}`,
    `  ${summary}`,
    ...Object.entries(notes).flatMap(([heading, text]) => (text ? `  ${heading}: ${text}` : [])),
    ...Object.entries(parameters).map(describeParameter),
  ].join('\n');
}

export function addMethods(program: Command): void {
  program
    .command('methods')
    .description('list the selection methods and their parameters')
    .option('--json', 'print JSON')
    .action(({ json }: { json?: boolean }) => {
      if (json) printJson(listMethods());
      else print(`${listMethods().map(describe).join('\n\n')}\n`);
    });
}
