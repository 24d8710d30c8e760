/** A recipe as rules, which hold for other rows than those that it was made from. */
import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { EngineOptions } from '../../protocol/calls/calls.ts';
import { inputRoles, type ColumnRoles, type OpenOptions } from '../../protocol/dataset/dataset.ts';
import { savedTask, withSavedRoles } from '../../protocol/dataset/saved-roles.ts';
import { InputError } from '../../protocol/errors.ts';
import { DYNAMICS } from '../../protocol/methods/dynamics.ts';
import type { Recipe, Run } from '../../protocol/methods/results.ts';
import { quoted } from '../../protocol/words.ts';
import { version } from '../compute/installation.ts';
import { Job } from '../compute/job.ts';
import { readDataset, type Curation } from '../curation.ts';
import { findMethod } from '../methods/registry.ts';
import { mapRunFiles } from '../steps/run-files.ts';
import { runIn } from './plan.ts';
import { loadRecipe } from './repeat.ts';

export interface RecipeRules {
  /** The recipe's file name, for messages. */
  file: string;
  recipe: Recipe;
  /** Without the pins, which are row numbers. */
  run: Run;
  warnings: string[];
}

export interface RulesOptions {
  /** Changes the run before its files are looked for. A path that it gives is taken as it is. */
  amend?(run: Run): Run;
  /** Files of the data, beside which the run's files are looked for too. */
  beside?: string[];
  /** The rows are not the recipe's, so a file of the old rows' signals has to be replaced. */
  isNewData?: boolean;
  /** The folder of an encoder that the recipe does not name by its id. */
  encoder?: string;
}

function leftBehind(file: string, { pins, edits, winnow }: Recipe): string[] {
  const held = [edits && 'edits', pins && 'pins'].filter(Boolean).join(' and ');
  return [
    held &&
      `${file} also holds ${held}, which name rows by their old numbers and are not applied. To carry decisions over, give the project as the data, or --edits with a file from "winnow labels".`,
    winnow !== version && `${file} was written by Winnow ${winnow}, and this is ${version}.`,
  ].filter((warning) => typeof warning === 'string' && warning !== '') as string[];
}

/**
 * The steps, method and budget of the recipe that a file is or carries. A benchmark or a tokenizer
 * is found by its name, beside the recipe or the data or in the working folder, and may have changed.
 */
export async function loadRules(
  path: string,
  { amend = (run) => run, beside = [], isNewData = false, encoder }: RulesOptions = {},
  job = new Job(),
): Promise<RecipeRules> {
  const [file, recipe] = [basename(path), await loadRecipe(path, encoder, job)];
  const recorded = { ...runIn(file, recipe), pins: undefined };
  // Marks the names that the recipe gives, which no path can be mistaken for.
  const marked = mapRunFiles(
    recorded,
    findMethod('subset', recorded.method).parameters,
    ({ path: name }) => `\0${name}`,
  );
  const amended = amend(marked);
  const { parameters: declared } = findMethod('subset', amended.method);
  const folders = [...[path, ...beside].map((each) => dirname(resolve(each))), resolve()];
  const run = mapRunFiles(amended, declared, ({ field, path: given, isPerRow }) => {
    if (!given.startsWith('\0')) return given;
    const name = given.slice(1);
    if (isPerRow && isNewData)
      throw new InputError(
        `${file}, recipe.${field}: ${name} describes the rows that the recipe was made from. Give ${field.endsWith(`.${DYNAMICS}`) ? 'a recorded run of the new rows with --dynamics' : 'a file for the new rows with --set'}.`,
      );
    const found = folders.map((folder) => join(folder, name)).find(existsSync);
    if (found) return found;
    throw new InputError(
      `${file} needs ${name}, which is not beside it, beside the data or in the working folder.`,
    );
  });
  for (const [name, { type }] of Object.entries(declared)) {
    const rows = run.parameters?.[name];
    if (isNewData && type === 'rows' && rows === recipe.parameters[name] && String(rows))
      throw new InputError(
        `${file}, recipe.parameters.${name}: these are numbers of the old rows. Give new ones with --set ${name}=ROWS.`,
      );
  }
  return { file, recipe, run, warnings: leftBehind(file, recipe) };
}

function defined<Given extends object>(given: Given): Partial<Given> {
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as Partial<Given>;
}

/** Opens other files as the recipe read its own, unless `given` says otherwise. */
export async function openForRules(
  paths: string[],
  { file, recipe: { reading, columns: saved, inputs } }: RecipeRules,
  { roles = [], onlyGivenInputs, labelled, ...given }: OpenOptions,
  engine: EngineOptions = {},
  job = new Job(),
): Promise<Curation> {
  const folder = inputs.find(({ part }) => part === 'encoder');
  if (folder && !given.encoder)
    throw new InputError(`${file} needs the encoder ${folder.file}. Give its path with --encoder.`);
  const curation = readDataset(paths, engine);
  try {
    const hasOwnRoles = roles.length > 0 || labelled === false;
    let options: OpenOptions = {
      ...reading,
      // Rules that were made without labels say nothing of a label column that is named now.
      task: hasOwnRoles && !saved.label ? reading.task : savedTask(reading),
      ...defined(given),
      ...(hasOwnRoles && { roles, onlyGivenInputs, labelled }),
    };
    if (!hasOwnRoles) {
      const { columns } = await curation.preview({ ...options, roles: undefined }, job);
      const [guessed, names]: [ColumnRoles, string[]] = [{}, columns.map(({ name }) => name)];
      for (const { name, role } of columns) (guessed[role] ??= []).push(name);
      for (const role of ['label', ...inputRoles] as const) {
        const lost = saved[role]?.find((name) => !names.includes(name));
        if (lost !== undefined)
          throw new InputError(
            `${basename(paths[0])} has no column ${quoted(lost)}, which ${file} takes as its ${role}. Name the columns with --label, --text and the like.`,
          );
      }
      // A column that is new must not slip into the features.
      const known = Object.values(saved).flat();
      const added = inputRoles
        .flatMap((role) => guessed[role] ?? [])
        .filter((name) => !known.includes(name));
      const wanted = { ...saved, ignore: [...(saved.ignore ?? []), ...added] };
      options = withSavedRoles(options, wanted, guessed) ?? { ...options, roles: undefined };
    }
    // Only an encoder that the caller names may be downloaded, and never the recipe's.
    const encoder = given.encoder
      ? (await curation.prepare({ options, download: true }, job)).encoder
      : options.encoder;
    await curation.open({ ...options, encoder }, job);
    return curation;
  } catch (error) {
    curation.close();
    throw error;
  }
}
