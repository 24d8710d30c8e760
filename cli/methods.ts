import type { Command } from 'commander';
import { describeIntendedBudgets } from '../protocol/methods/intended-budgets.ts';
import { commandOf, describeTasks, type MethodInfo } from '../protocol/methods/method.ts';
import { describeValues, type Parameter } from '../protocol/methods/parameters.ts';
import { listMethods } from '../worker/index.ts';
import { print, printJson } from './terminal.ts';

export function describeParameter([name, parameter]: [string, Parameter]): string {
  const usage =
    parameter.type === 'per-class' ? `${name}.CLASS=…` : `${name}=${parameter.default ?? 'auto'}`;
  return `  --set ${usage}  (${describeValues(parameter)})\n      ${parameter.help}`;
}

function describe(method: MethodInfo): string {
  const { id, kind, title, summary, citation, adaptation, caution, parameters } = method;
  const notes = {
    Paper: citation,
    Adapted: adaptation,
    Tasks: describeTasks(method),
    'Meant for': describeIntendedBudgets(method),
    Caution: caution,
  };
  return [
    `${id}: ${title} (winnow ${commandOf[kind]})`,
    `  ${summary}`,
    ...Object.entries(notes).flatMap(([heading, text]) => (text ? `  ${heading}: ${text}` : [])),
    ...Object.entries(parameters).map(describeParameter),
  ].join('\n');
}

/** One entry for each id. A method that gives other kinds of result too lists them as `modes`. */
function byId(methods: MethodInfo[]): (MethodInfo & { modes: MethodInfo[] })[] {
  return [...new Set(methods.map(({ id }) => id))].map((id) => {
    const [first, ...modes] = methods.filter((method) => method.id === id);
    return { ...first, modes };
  });
}

export function addMethods(program: Command): void {
  program
    .command('methods')
    .description('list the methods and their parameters')
    .option('--json', 'print JSON')
    .action(({ json }: { json?: boolean }) => {
      if (json) printJson(byId(listMethods('all')));
      else print(`${listMethods('all').map(describe).join('\n\n')}\n`);
    });
}
