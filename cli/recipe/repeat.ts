import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { UsageError } from '../../protocol/errors.ts';
import { counted } from '../../protocol/words.ts';
import { loadRecipe, repeatRecipe } from '../../worker/index.ts';
import { embedsText, pinsOf, writeSelection } from '../selection.ts';
import { tell, terminalJob, warn } from '../terminal.ts';
import { choiceOf, offeredFiles, requireAgreement, type RepeatFlags } from './flags.ts';

/** Makes an export again from the recipe at `path`. `paths` say where its inputs now lie. */
export async function repeat(path: string, paths: string[], flags: RepeatFlags): Promise<void> {
  const [file, job, { device, cache, threads }] = [basename(path), terminalJob(), flags];
  const recipe = await loadRecipe(path, flags.encoder, job);
  requireAgreement(file, recipe, flags);
  const [choice, offered] = [choiceOf(recipe, flags), await offeredFiles(recipe, paths, flags)];
  const embedText = embedsText({ method: recipe.method, steps: recipe.steps }, flags);
  const { warnings, same } = await repeatRecipe(
    { path, recipe, offered, device, cache, threads, embedText },
    async (curation, run) => {
      if (flags.tokenizer) await curation.downloadTokenizer({ tokenizer: flags.tokenizer }, job);
      const given = await pinsOf(flags, curation, job);
      for (const side of ['in', 'out'] as const) {
        const isGiven = (side === 'in' ? flags.pinIn : flags.pinOut) !== undefined;
        if (isGiven && !isDeepStrictEqual(given[side], run.pins?.[side] ?? []))
          throw new UsageError(`--pin-${side} contradicts the recipe in ${file}. Leave it out.`);
      }
      return (await writeSelection(curation, { run, choice }, flags, job)).kept;
    },
    job,
  );
  warn(warnings);
  if (!recipe.kept) tell(`${file} does not say which rows were kept, so these were not checked.`);
  else if (same) tell(`These are the same rows as in ${file}.`);
  else
    warn([
      `These are not the same rows as in ${file}, which kept ${counted(recipe.kept.rows, 'row')}.`,
    ]);
}
