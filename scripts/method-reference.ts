/** Writes docs/method-reference.md from the methods' declarations. Run it with tsx. */
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describeIntendedBudgets } from '../protocol/methods/intended-budgets.ts';
import { commandOf, describeTasks, type MethodInfo } from '../protocol/methods/method.ts';
import { describeValues, type Parameter } from '../protocol/methods/parameters.ts';
import { classBudgetParameters } from '../worker/methods/class-budgets.ts';
import { listMethods } from '../worker/methods/registry.ts';

export const referencePath = fileURLToPath(new URL('../docs/method-reference.md', import.meta.url));

function parameterTable(parameters: [string, Parameter][]): string[] {
  if (parameters.length === 0) return [];
  const rows = parameters.map(([name, parameter]) => {
    const preset = String(parameter.default) === '' ? 'none' : (parameter.default ?? 'automatic');
    const cells = [
      `\`${name}\``,
      describeValues(parameter),
      preset,
      parameter.stage === 'fit' ? 'yes' : 'no',
      parameter.help,
    ];
    return `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |`;
  });
  return [
    [
      '| Parameter | Values | Default | Refits | Meaning |',
      '| --- | --- | --- | --- | --- |',
      ...rows,
    ].join('\n'),
  ];
}

function sectionOf(method: MethodInfo): string[] {
  const { id, title, summary, citation, adaptation, caution, needs, choosesSize, parameters } =
    method;
  const own = Object.entries(parameters).filter(([name]) => !(name in classBudgetParameters));
  const facts = {
    Paper: citation && `_${citation}_`,
    [citation ? 'Adapted' : 'How']: adaptation,
    Tasks: describeTasks(method),
    'Meant for': describeIntendedBudgets(method),
    Caution: caution,
    Labels: !needs.includes('labels')
      ? 'optional'
      : method.textForLabels
        ? 'needed, unless the data is text'
        : 'needed',
    Budget:
      method.kind === 'subset' &&
      (choosesSize ? 'optional' : 'needed') +
        ('balance' in parameters ? '; takes class budgets' : ''),
  };
  const list = Object.entries(facts).flatMap(([name, text]) =>
    text ? `- **${name}:** ${text}` : [],
  );
  return [`### \`${id}\`: ${title}`, summary, list.join('\n'), ...parameterTable(own)];
}

export function methodReference(): string {
  const blocks = [
    '# Method reference',
    'Made from the declarations by `npx tsx scripts/method-reference.ts`. [Methods](methods.md) says which to use when. Set a parameter with `--set NAME=VALUE`, or `--set NAME.CLASS=VALUE` for one class.',
    'The [tasks](tasks.md) are classification, regression, several labels and detection. Under the last three, read "class" as a range of the number, or as the rows that share their rarest label.',
    'The methods that take class budgets share these parameters:',
    ...parameterTable(Object.entries(classBudgetParameters)),
    ...[...new Set(Object.values(commandOf))].flatMap((command) => [
      `## \`winnow ${command}\``,
      ...listMethods('all')
        .filter(({ kind }) => commandOf[kind] === command)
        .flatMap(sectionOf),
    ]),
  ];
  return `${blocks.join('\n\n')}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(referencePath, methodReference());
