/**
 * The same request gives the same recipe, down to the order of its fields, whether it came from the
 * window, the command line or another recipe.
 */
import { createHash } from 'node:crypto';
import { limits as limitsSchema } from '../../protocol/calls/call-parts.ts';
import type { Split } from '../../protocol/dataset/dataset.ts';
import type { Edit } from '../../protocol/dataset/edits.ts';
import { taskToSave } from '../../protocol/dataset/saved-roles.ts';
import type { ExportChoice } from '../../protocol/exports.ts';
import { formatBudget } from '../../protocol/methods/budget.ts';
import type { MethodInfo } from '../../protocol/methods/method.ts';
import { resolveParameters } from '../../protocol/methods/parameters.ts';
import type { Recipe, Run } from '../../protocol/methods/results.ts';
import { activeSteps } from '../../protocol/steps/steps.ts';
import { version } from '../compute/installation.ts';
import { Job } from '../compute/job.ts';
import { columnRoles, type Dataset } from '../dataset/dataset.ts';
import { describeFeatures } from '../features/plan.ts';
import type { Workspace } from '../methods/workspace.ts';
import { tokenizerFile } from '../signals/tokens/counts.ts';
import { configureStep } from '../steps/registry.ts';
import { mapRunFiles, runFiles } from '../steps/run-files.ts';
import { datasetInputs, encoderOf, isModelFolder, parameterInput } from './recipe-inputs.ts';

/** Where a Parquet or Arrow file's metadata holds it. */
export const RECIPE_KEY = 'winnow.recipe';

/** Where a detection dataset's folder holds it. */
export const RECIPE_FILE = 'winnow-recipe.json';

/** Where a dataset folder holds a split's rows, and with them the recipe. */
export function splitFile(split: Split): string {
  return `${split}/data-00000-of-00001.arrow`;
}

function readingOf(
  { options, sources, task }: Dataset,
  encoder: string | undefined,
): Recipe['reading'] {
  const { scaling = 'auto', encoding, decimal, header, sheet, unnest, roles = [] } = options;
  return {
    scaling,
    encoding,
    decimal,
    header,
    sheet,
    unnest,
    encoder,
    roles: roles.length > 0 ? roles.map(({ column, role }) => ({ column, role })) : undefined,
    onlyGivenInputs: options.onlyGivenInputs || undefined,
    labelled: options.labelled === false ? false : undefined,
    task: taskToSave(task, sources.boxes !== undefined),
    emptyLabels: options.emptyLabels === 'none' ? 'none' : undefined,
  };
}

/** Pins are the run's, and skips change no selection, so both are left out. */
function recorded(edits: Edit[]): Edit[] | undefined {
  const telling = edits.flatMap(({ classes, rename, restore, undrop, keep, relabel, drop }) => {
    const groups = relabel?.map(({ rows, label, origin }) => ({ rows, label, origin }));
    const edit = { classes, rename, restore, undrop, keep, relabel: groups, drop };
    return Object.values(edit).some(Boolean) ? edit : [];
  });
  return telling.length > 0 ? telling : undefined;
}

/** What a result was made from. It holds no features, so it costs little to keep. */
export interface Origin {
  dataset: Dataset;
  edits: Edit[];
  device: string;
}

export function originOf({ edited: { dataset, edits }, services }: Workspace): Origin {
  return { dataset, edits, device: services.compute.kind };
}

/** Files are named without their folders, so a recipe can be shared. */
export async function recipeOf(
  { dataset, edits, device }: Origin,
  method: MethodInfo,
  { budget, limits, pins, seed = 0, ...run }: Omit<Run, 'method'>,
): Promise<Recipe> {
  const spelled = {
    parameters: resolveParameters(method.parameters, run.parameters ?? {}),
    steps: activeSteps(run.steps).map((step) => {
      return { kind: step.kind, parameters: configureStep(step).parameters };
    }),
    tokenizer: run.tokenizer || undefined,
  };
  const encoder = await encoderOf(dataset);
  const inputs = (await datasetInputs(dataset)).concat(encoder.input ?? []);
  const names = new Map<string, string>();
  for (const { field, path } of runFiles(spelled, method.parameters)) {
    const input = await parameterInput(
      field === 'tokenizer' ? await tokenizerFile(path, new Job()) : path,
    );
    inputs.push(input);
    // A folder may be called what a model's id is.
    names.set(field, isModelFolder(path) && field !== 'tokenizer' ? `./${input.file}` : input.file);
  }
  const { parameters, steps, tokenizer } = mapRunFiles(
    spelled,
    method.parameters,
    ({ field }) => names.get(field) as string,
  );
  return {
    winnow: version,
    inputs,
    columns: columnRoles(dataset),
    reading: readingOf(dataset, encoder.id),
    features: await describeFeatures(dataset),
    steps: steps.length > 0 ? steps : undefined,
    method: method.id,
    budget: budget ? formatBudget(budget) : null,
    limits: limits?.length ? limitsSchema.parse(limits) : undefined,
    tokenizer,
    parameters,
    pins:
      pins?.in.length || pins?.out.length
        ? { in: pins.in, out: pins.out, sampled: pins.sampled }
        : undefined,
    edits: recorded(edits),
    seed,
    device,
  };
}

/** The hash is that of the indices as a `.txt` export holds them. */
export function digestOf(kept: Int32Array): NonNullable<Recipe['kept']> {
  const list = kept.length > 0 ? `${kept.join('\n')}\n` : '';
  return { rows: kept.length, sha256: createHash('sha256').update(list).digest('hex') };
}

/** With what was exported, and what a repeat can check its rows against. */
export function withExport(
  recipe: Recipe,
  { content, format, side, formulas, labelHistory }: ExportChoice,
  kept: Int32Array,
): Recipe {
  const choice = { content, format, side, formulas, labelHistory: labelHistory || undefined };
  return { ...recipe, export: choice, kept: digestOf(kept) };
}

/** A recipe as a file of its own. */
export function recipeBytes(recipe: Recipe): Uint8Array {
  return Buffer.from(`${JSON.stringify(recipe, null, 2)}\n`);
}
