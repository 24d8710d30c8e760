/** What the other flags mean beside `--recipe`. */
import { existsSync } from 'node:fs';
import { extname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { limits as limitsSchema } from '../../protocol/calls/call-parts.ts';
import { savedTask } from '../../protocol/dataset/saved-roles.ts';
import type { Task } from '../../protocol/dataset/tasks.ts';
import { UsageError } from '../../protocol/errors.ts';
import type { ExportChoice, ExportContent, ExportFormat } from '../../protocol/exports.ts';
import { formatBudget, parseSelectionBudget } from '../../protocol/methods/budget.ts';
import type { InputPart, Recipe } from '../../protocol/methods/results.ts';
import { projectAmong } from '../../protocol/project/project-name.ts';
import { parseProject, readProjectText } from '../../server/projects/format.ts';
import { findSources } from '../../server/projects/relink.ts';
import { choiceFor, findMethod, limitsOf, listSteps, stepsOf } from '../../worker/index.ts';
import { maySettleTo, pathsNamedBy, type Offered } from '../../worker/index.ts';
import { openOptionsOf } from '../data-flags.ts';
import { optionsOf } from '../export-choice.ts';
import { settingsOf, type SelectFlags } from '../selection.ts';
import { parseSettings } from '../settings.ts';
import { withSettings } from '../step-flags.ts';

/** Here the seed has no default. */
export type RepeatFlags = Omit<SelectFlags, 'seed'> & { seed?: number };

const BINARY_FORMATS: ExportFormat[] = ['npy', 'parquet', 'arrow', 'npz', 'zip'];

/** A file is told by its content, wherever it lies, so its name is not compared. */
function agreeOnRules(
  { steps = [], limits = [] }: Recipe,
  flags: RepeatFlags,
  agree: (flag: string, given: unknown, recorded: unknown) => void,
): void {
  const isAmong = (given: unknown, recorded: unknown[]): boolean =>
    recorded.some((each) => JSON.stringify(each) === JSON.stringify(given));
  for (const { kind, parameters } of stepsOf(flags)) {
    const isRecorded = steps.some(
      (step) => step.kind === kind && step.parameters?.where === parameters?.where,
    );
    const flag = { filter: '--where', contamination: '--against' }[kind] ?? `--drop ${kind}`;
    agree(flag, true, isRecorded);
  }
  withSettings(steps, flags).forEach(({ kind, parameters = {} }, at) => {
    const declared = listSteps().find(({ id }) => id === kind)?.parameters ?? {};
    for (const [name, value] of Object.entries(parameters))
      if (declared[name].type !== 'file')
        agree(`--set ${kind}.${name}`, value, steps[at].parameters?.[name]);
  });
  for (const limit of limitsSchema.parse(limitsOf(flags)))
    agree(`--${limit.kind}`, true, isAmong(limit, limits));
}

/** A flag may say again what the recipe says, so that `--recipe` can be added to the first command. */
export function requireAgreement(file: string, recipe: Recipe, flags: RepeatFlags): void {
  const agree = (flag: string, given: unknown, recorded: unknown): void => {
    if (given === undefined || isDeepStrictEqual(given, recorded)) return;
    throw new UsageError(`${flag} contradicts the recipe in ${file}. Leave it out.`);
  };
  const { reading, columns, parameters } = recipe;
  agree('--method', flags.method, recipe.method);
  agree(
    '--budget',
    flags.budget && formatBudget(parseSelectionBudget(flags.budget)),
    recipe.budget,
  );
  agreeOnRules(recipe, flags, agree);
  agree('--seed', flags.seed, recipe.seed);
  const declared = findMethod('subset', recipe.method).parameters;
  const given = parseSettings(declared, settingsOf(recipe.method, flags));
  // A file is told by its content, wherever it lies.
  const files = pathsNamedBy(declared, given).map(([name]) => name);
  for (const [name, value] of Object.entries(given)) {
    const { type } = declared[name];
    const isSameModel = type === 'model' && maySettleTo(String(value), String(parameters[name]));
    if (type !== 'file' && !files.includes(name) && !isSameModel)
      agree(`--set ${name}`, value, parameters[name]);
  }
  if (flags.edits)
    throw new UsageError(`--edits does not go with --recipe: ${file} holds the edits.`);

  const options = openOptionsOf({ ...flags, seed: 0 });
  for (const name of ['scaling', 'encoding', 'decimal', 'sheet'] as const)
    agree(`--${name}`, options[name], reading[name]);
  agree('--task', options.task, savedTask(reading));
  agree('--empty-labels', options.emptyLabels, reading.emptyLabels ?? 'unlabelled');
  agree(flags.header ? '--header' : '--no-header', options.header, reading.header);
  agree(flags.unnestAll ? '--unnest-all' : '--unnest', options.unnest, reading.unnest);
  if (!hasEncoderFolder(recipe) && !maySettleTo(flags.encoder, reading.encoder))
    agree('--encoder', flags.encoder, reading.encoder);
  if (!options.labelled) agree('--no-label', [], columns.label ?? []);
  for (const given of options.roles ?? []) {
    const isRecorded = reading.roles?.some((each) => isDeepStrictEqual(each, given));
    const hasRole = columns[given.role]?.includes(given.column);
    agree(`--${given.role} ${given.column}`, true, isRecorded || hasRole);
  }
}

function hasEncoderFolder({ inputs }: Recipe): boolean {
  return inputs.some(({ part }) => part === 'encoder');
}

async function dataPaths(paths: string[]): Promise<string[]> {
  const project = projectAmong(paths);
  if (project === undefined) return paths;
  const { sources } = parseProject(project, await readProjectText(project));
  return (await findSources(project, sources)).sources.map(({ path }) => path);
}

/** A tokenizer that is no file has to be the recipe's id. */
function stepFiles({ tokenizer: recorded }: Recipe, flags: RepeatFlags): string[] {
  const { against = [], tokenizer, set = [] } = flags;
  const own = set.flatMap(
    (each) => /^wrong-labels\.(?:probabilities|dynamics)=(.+)/s.exec(each)?.[1] ?? [],
  );
  if (tokenizer === undefined || (tokenizer === recorded && !existsSync(tokenizer)))
    return [...against, ...own];
  const inFolder = join(tokenizer, 'tokenizer.json');
  return [...against, ...own, existsSync(inFolder) ? inFolder : tokenizer];
}

/** The files that the command names, each of which must be one of the recipe's inputs. */
export async function offeredFiles(
  recipe: Recipe,
  paths: string[],
  flags: RepeatFlags,
): Promise<Offered[]> {
  const options = openOptionsOf({ ...flags, seed: 0 });
  const method = findMethod('subset', recipe.method);
  const files = pathsNamedBy(
    method.parameters,
    parseSettings(method.parameters, settingsOf(method.id, flags)),
  );
  const as = (part: InputPart | undefined, given: string | string[] = []): Offered[] =>
    [given].flat().map((path) => ({ path, part }));
  return [
    ...as('labels', options.labelsFile),
    ...as('validation', options.validationFiles),
    ...as('test', options.testFiles),
    ...as('test-labels', options.testLabelsFile),
    ...as('encoder', hasEncoderFolder(recipe) ? options.encoder : []),
    ...files.flatMap(([, path]) => as('parameter', path)),
    ...as('parameter', stepFiles(recipe, flags)),
    ...as('parameter', flags.dynamics),
    ...as(undefined, await dataPaths(paths)),
  ];
}

/** The recipe's content if a file of that name can hold it, and else what such a file usually holds. */
function formNamed(
  output: string,
  content: ExportContent,
  task?: Task,
): Omit<ExportChoice, 'side'> {
  try {
    return choiceFor(output, content);
  } catch {
    return choiceFor(output, undefined, task);
  }
}

/** The recipe's export, unless the flags ask for the same selection in another form. */
export function choiceOf({ export: recorded, reading }: Recipe, flags: RepeatFlags): ExportChoice {
  return { ...formOf(recorded, flags, reading.task), ...optionsOf(flags, recorded) };
}

function formOf(recorded: ExportChoice | undefined, flags: RepeatFlags, task?: Task): ExportChoice {
  const { output, export: content, dropped } = flags;
  const side = dropped ? 'dropped' : (recorded?.side ?? 'kept');
  if (!recorded || (content && content !== recorded.content))
    return { ...choiceFor(output, content, task), side };
  if (output !== undefined && (extname(output) || /[/\\]$/.test(output)))
    return { ...(content ? choiceFor : formNamed)(output, recorded.content, task), side };
  if (output === undefined && process.stdout.isTTY && BINARY_FORMATS.includes(recorded.format))
    throw new UsageError(`The recipe writes a .${recorded.format} file. Name it with -o.`);
  return { ...recorded, side };
}
