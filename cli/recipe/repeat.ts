import { basename } from 'node:path';
import type { EngineOptions } from '../../protocol/calls.ts';
import type { ColumnRoles, DeviceKind, OpenOptions } from '../../protocol/dataset.ts';
import { InputError } from '../../protocol/errors.ts';
import type { Recipe } from '../../protocol/results.ts';
import { counted, quoted } from '../../protocol/words.ts';
import { withSavedRoles } from '../../server/projects/succession.ts';
import { requireDevice } from '../../worker/compute/compute.ts';
import type { Job } from '../../worker/compute/job.ts';
import type { Curation } from '../../worker/curation.ts';
import { version } from '../../worker/compute/installation.ts';
import { Engine } from '../../worker/engine.ts';
import { readRecipe } from '../../worker/export/read-recipe.ts';
import { digestOf } from '../../worker/export/recipe.ts';
import { writeSelection } from '../selection.ts';
import { tell, terminalJob, warn } from '../terminal.ts';
import { completed, isEarly, PARTS_ADVICE } from './early.ts';
import { choiceOf, offeredFiles, requireAgreement, type RepeatFlags } from './flags.ts';
import { locate } from './locate.ts';
import { underOldNames } from './old-names.ts';
import { openingOf, runIn, withFiles } from './plan.ts';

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
  engine: Engine,
  { file, recipe }: { file: string; recipe: Recipe },
  options: OpenOptions,
  job: Job,
): Promise<OpenOptions> {
  const advice = recipe.inputs.some(({ part }) => !part) ? ` ${PARTS_ADVICE}` : '';
  const { columns } = await engine.preview(options, job).catch((error: unknown) => {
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

function tellOutcome(file: string, recipe: Recipe, { desk }: Curation, kept: Int32Array): void {
  const { kind } = desk.services.compute;
  if (recipe.winnow !== version)
    warn([`${file} was written by Winnow ${recipe.winnow}, and this is ${version}.`]);
  if (recipe.device !== kind)
    warn([
      `${file} was computed on ${recipe.device}, and this on ${kind}, which rounds differently.`,
    ]);
  if (!recipe.kept) tell(`${file} does not say which rows were kept, so these were not checked.`);
  else if (digestOf(kept).sha256 === recipe.kept.sha256)
    tell(`These are the same rows as in ${file}.`);
  else
    warn([
      `These are not the same rows as in ${file}, which kept ${counted(recipe.kept.rows, 'row')}.`,
    ]);
}

/** Makes an export again from the recipe at `recipePath`. `paths` say where its inputs now lie. */
export async function repeat(
  recipePath: string,
  paths: string[],
  flags: RepeatFlags,
): Promise<void> {
  const [file, job] = [basename(recipePath), terminalJob()];
  const stored = await readRecipe(recipePath, job);
  const recipe = isEarly(stored) ? completed(file, stored, flags.encoder) : stored;
  const run = runIn(file, recipe);
  requireAgreement(file, recipe, flags);
  const choice = choiceOf(recipe, flags);
  const found = await locate(
    recipePath,
    recipe.inputs,
    await offeredFiles(recipe, paths, flags),
    job,
  );

  await underOldNames(recipe.inputs, found, async (located) => {
    const { device = deviceFor(recipe), cache, threads } = flags;
    const opening = openingOf(recipe, located);
    const engine = new Engine(opening.paths, { device, cache, threads });
    try {
      const options = await withItsRoles(engine, { file, recipe }, opening.options, job);
      const curation = await engine.open(options, job);
      const { edits } = recipe;
      if (edits) curation.edit({ history: { edits, applied: edits.length } });
      const request = { run: withFiles(run, located), choice };
      const { kept } = await writeSelection(curation, request, flags, job);
      tellOutcome(file, recipe, curation, kept);
    } finally {
      engine.close();
    }
  });
}
