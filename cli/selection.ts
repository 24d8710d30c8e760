import type { ExportContent } from '../protocol/exports.ts';
import type { Run, Selection } from '../protocol/results.ts';
import { counted, formatCount } from '../protocol/words.ts';
import type { Job } from '../worker/compute/job.ts';
import type { Curation } from '../worker/curation.ts';
import type { ExportChoice } from '../worker/export/exportable.ts';
import { sourcePathsOf } from '../worker/export/from-dataset.ts';
import { recipeBytes, recipeOf, withOutcome } from '../worker/export/recipe.ts';
import { writeOutput } from '../worker/export/write-file.ts';
import { checkRun, parameterFiles } from '../worker/methods/run.ts';
import type { DataFlags } from './data-flags.ts';
import { destinationOf } from './output.ts';
import { tell, warn } from './terminal.ts';

export interface SelectFlags extends DataFlags {
  method?: string;
  budget?: string;
  set?: string[];
  signals?: string;
  pinIn?: number[];
  pinOut?: number[];
  dropped?: boolean;
  export?: ExportContent;
  output?: string;
  recipe?: string;
  saveRecipe?: string;
}

/** `--set`, with the flag that stands for one of its settings. */
export function settingsOf({ set = [], signals }: Pick<SelectFlags, 'set' | 'signals'>): string[] {
  return signals === undefined ? set : [...set, `signals=${signals}`];
}

function describeWindow({ view }: Selection): string {
  if (view?.type !== 'window') return '';
  const [quality, random] = [view.quality, view.randomQuality].map((each) =>
    (100 * each).toFixed(1),
  );
  return ` The window starts at ${Number(view.start.toFixed(2))}%; its proxy accuracy is ${quality}% and random's ${random}%.`;
}

/** Selects, writes the export and any recipe, and tells how it went. */
export async function writeSelection(
  curation: Curation,
  { run, choice }: { run: Run; choice: ExportChoice },
  { output, saveRecipe }: Pick<SelectFlags, 'output' | 'saveRecipe'>,
  job: Job,
): Promise<Selection> {
  const { warnings, splits, label } = curation.summary;
  const selection = await curation.select(run, job);
  const notes = await curation.export(run, choice, ...destinationOf(output, job));
  if (saveRecipe !== undefined) {
    const [{ edited, services }, { method }] = [curation.desk, checkRun(run)];
    const recipe = await recipeOf(edited, method, run, services.compute.kind);
    await writeOutput(saveRecipe, recipeBytes(withOutcome(recipe, choice, selection.kept)), [
      ...sourcePathsOf(edited.dataset),
      ...parameterFiles(method, run.parameters).map(([, path]) => path),
    ]);
  }
  warn([...warnings, ...selection.warnings, ...notes]);
  const kept = `Kept ${formatCount(selection.kept.length)} of ${counted(splits.train, 'row')}`;
  tell(`${kept} (label: ${label ?? 'none'}).${describeWindow(selection)}`);
  if (selection.explanation) tell(selection.explanation);
  return selection;
}
