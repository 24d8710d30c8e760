import { basename } from 'node:path';
import type { EngineOptions } from '../../protocol/calls/calls.ts';
import type { ColumnRoles, DeviceKind, OpenOptions } from '../../protocol/dataset/dataset.ts';
import { withSavedRoles } from '../../protocol/dataset/saved-roles.ts';
import { InputError } from '../../protocol/errors.ts';
import type { Recipe, Run } from '../../protocol/methods/results.ts';
import { quoted } from '../../protocol/words.ts';
import { requireDevice } from '../compute/compute.ts';
import { version } from '../compute/installation.ts';
import { Job } from '../compute/job.ts';
import { readDataset, type Curation } from '../curation.ts';
import { digestOf } from '../export/recipe.ts';
import { completed, isEarly, PARTS_ADVICE } from './early.ts';
import { locate, type Offered } from './locate.ts';
import { underOldNames } from './old-names.ts';
import { openingOf, runIn, withFiles } from './plan.ts';
import { readRecipe } from './read.ts';

const DEVICE_KINDS: DeviceKind[] = ['cpu', 'webgpu', 'cuda', 'wasm'];

/** The recipe's, where this machine has it: another kind may round differently. */
function deviceFor(recipe: Recipe): EngineOptions['device'] {
  const kind = DEVICE_KINDS.find((each) => each === recipe.device);
  try {
    requireDevice(kind);
    return kind;
  } catch (error) {
    if (error instanceof InputError) return 'auto';
    throw error;
  }
}

/** Options under which the columns have the recipe's roles, whatever this version would guess. */
async function withItsRoles(
  curation: Curation,
  { file, recipe }: { file: string; recipe: Recipe },
  options: OpenOptions,
  job: Job,
): Promise<OpenOptions> {
  const advice = recipe.inputs.some(({ part }) => !part) ? ` ${PARTS_ADVICE}` : '';
  const { columns } = await curation.preview(options, job).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(error.message + advice) : error;
  });
  const guessed: ColumnRoles = {};
  for (const { name, role } of columns) (guessed[role] ??= []).push(name);
  const names = new Set(columns.map(({ name }) => name));
  const lost = Object.values(recipe.columns)
    .flat()
    .find((name) => !names.has(name));
  if (lost === undefined) return withSavedRoles(options, recipe.columns, guessed) ?? options;
  throw new InputError(`${file}, recipe.columns: the data has no column ${quoted(lost)}.${advice}`);
}

/** The recipe that a file is or carries, checked. An early one may need the `encoder`'s folder. */
export async function loadRecipe(path: string, encoder?: string, job = new Job()): Promise<Recipe> {
  const [file, stored] = [basename(path), await readRecipe(path, job)];
  const recipe = isEarly(stored) ? completed(file, stored, encoder) : stored;
  runIn(file, recipe);
  return recipe;
}

export interface Repeated {
  warnings: string[];
  /** Whether the rows are those that the recipe kept; null where it does not say. */
  same: boolean | null;
}

/**
 * Opens the recipe's inputs as it read them, with its edits, for as long as `use` takes. `use` gives
 * the rows that the run kept. `offered` says where inputs now lie.
 */
export async function repeatRecipe(
  {
    path,
    recipe,
    offered,
    ...asked
  }: { path: string; recipe: Recipe; offered: Offered[] } & EngineOptions,
  use: (curation: Curation, run: Run) => Promise<Int32Array>,
  job = new Job(),
): Promise<Repeated> {
  const [file, found] = [basename(path), await locate(path, recipe.inputs, offered, job)];
  return underOldNames(recipe.inputs, found, async (located) => {
    const { paths, options } = openingOf(recipe, located);
    const curation = readDataset(paths, { ...asked, device: asked.device ?? deviceFor(recipe) });
    curation.inputs.add(path);
    try {
      await curation.open(await withItsRoles(curation, { file, recipe }, options, job), job);
      const { edits, winnow, device } = recipe;
      if (edits) curation.edit({ history: { edits, applied: edits.length } });
      const kept = await use(curation, withFiles(runIn(file, recipe), located));
      const [{ kind }, warnings] = [curation.workspace.services.compute, [] as string[]];
      if (winnow !== version)
        warnings.push(`${file} was written by Winnow ${winnow}, and this is ${version}.`);
      if (device !== kind)
        warnings.push(
          `${file} was computed on ${device}, and this on ${kind}, which rounds differently.`,
        );
      return { warnings, same: recipe.kept ? digestOf(kept).sha256 === recipe.kept.sha256 : null };
    } finally {
      curation.close();
    }
  });
}
