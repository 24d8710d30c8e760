/** What the other flags mean beside `--recipe`. */
import { extname } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { UsageError } from '../../protocol/errors.ts';
import type { ExportChoice, ExportContent, ExportFormat } from '../../protocol/exports.ts';
import { formatBudget, parseBudget } from '../../protocol/methods/budget.ts';
import { parameterFiles } from '../../protocol/methods/parameters.ts';
import type { InputPart, Recipe } from '../../protocol/methods/results.ts';
import { projectAmong } from '../../protocol/project/project-name.ts';
import { parseProject, readProjectText } from '../../server/projects/format.ts';
import { findSources } from '../../server/projects/relink.ts';
import { findMethod, maySettleTo, type Offered } from '../../worker/index.ts';
import { openOptionsOf } from '../data-flags.ts';
import { choiceFor, optionsOf } from '../export-choice.ts';
import { settingsOf, type SelectFlags } from '../selection.ts';
import { parseSettings } from '../settings.ts';

/** Here the seed has no default. */
export type RepeatFlags = Omit<SelectFlags, 'seed'> & { seed?: number };

const BINARY_FORMATS: ExportFormat[] = ['npy', 'parquet', 'arrow', 'npz', 'zip'];

/** A flag may say again what the recipe says, so that `--recipe` can be added to the first command. */
export function requireAgreement(file: string, recipe: Recipe, flags: RepeatFlags): void {
  const agree = (flag: string, given: unknown, recorded: unknown): void => {
    if (given === undefined || isDeepStrictEqual(given, recorded)) return;
    throw new UsageError(`${flag} contradicts the recipe in ${file}. Leave it out.`);
  };
  const { reading, columns, parameters } = recipe;
  agree('--method', flags.method, recipe.method);
  agree('--budget', flags.budget && formatBudget(parseBudget(flags.budget)), recipe.budget);
  agree('--seed', flags.seed, recipe.seed);
  const declared = findMethod('subset', recipe.method).parameters;
  for (const [name, value] of Object.entries(parseSettings(declared, settingsOf(flags)))) {
    // A file is told by its content, wherever it lies.
    if (declared[name].type !== 'file') agree(`--set ${name}`, value, parameters[name]);
  }
  if (flags.edits)
    throw new UsageError(`--edits does not go with --recipe: ${file} holds the edits.`);

  const options = openOptionsOf({ ...flags, seed: 0 });
  for (const name of ['scaling', 'encoding', 'decimal', 'sheet'] as const)
    agree(`--${name}`, options[name], reading[name]);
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

/** The files that the command names, each of which must be one of the recipe's inputs. */
export async function offeredFiles(
  recipe: Recipe,
  paths: string[],
  flags: RepeatFlags,
): Promise<Offered[]> {
  const options = openOptionsOf({ ...flags, seed: 0 });
  const method = findMethod('subset', recipe.method);
  const files = parameterFiles(
    method.parameters,
    parseSettings(method.parameters, settingsOf(flags)),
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
    ...as(undefined, await dataPaths(paths)),
  ];
}

/** The recipe's content if a file of that name can hold it, and else what such a file usually holds. */
function formNamed(output: string, content: ExportContent): Omit<ExportChoice, 'side'> {
  try {
    return choiceFor(output, content);
  } catch {
    return choiceFor(output, undefined);
  }
}

/** The recipe's export, unless the flags ask for the same selection in another form. */
export function choiceOf({ export: recorded }: Recipe, flags: RepeatFlags): ExportChoice {
  return { ...formOf(recorded, flags), ...optionsOf(flags, recorded) };
}

function formOf(recorded: ExportChoice | undefined, flags: RepeatFlags): ExportChoice {
  const { output, export: content, dropped } = flags;
  const side = dropped ? 'dropped' : (recorded?.side ?? 'kept');
  if (!recorded || (content && content !== recorded.content))
    return { ...choiceFor(output, content), side };
  if (output !== undefined && (extname(output) || /[/\\]$/.test(output)))
    return { ...(content ? choiceFor : formNamed)(output, recorded.content), side };
  if (output === undefined && process.stdout.isTTY && BINARY_FORMATS.includes(recorded.format))
    throw new UsageError(`The recipe writes a .${recorded.format} file. Name it with -o.`);
  return { ...recorded, side };
}
