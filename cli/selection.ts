import type { ExportChoice, ExportContent } from '../protocol/exports.ts';
import type { Pins, Run, Selection } from '../protocol/methods/results.ts';
import { counted, formatCount } from '../protocol/words.ts';
import type { Curation, Job } from '../worker/index.ts';
import type { DataFlags } from './data-flags.ts';
import type { OptionFlags } from './export-choice.ts';
import { destinationOf } from './output.ts';
import { rowsNamed } from './row-list.ts';
import { tell, warn } from './terminal.ts';

export interface SelectFlags extends DataFlags, OptionFlags {
  method?: string;
  budget?: string;
  set?: string[];
  signals?: string;
  pinIn?: string;
  pinOut?: string;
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

/** The flags' pins, or else a project's own. */
export async function pinsOf(
  flags: Pick<SelectFlags, 'pinIn' | 'pinOut'>,
  curation: Curation,
  job: Job,
): Promise<Pins> {
  if ((flags.pinIn ?? flags.pinOut) === undefined) return curation.summary.edits.pins;
  const [pinnedIn = [], pinnedOut = []] = [
    await rowsNamed(flags.pinIn, curation, job),
    await rowsNamed(flags.pinOut, curation, job),
  ];
  return { in: pinnedIn, out: pinnedOut };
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
  const written = { ...choice, recipe: saveRecipe };
  const notes = await curation.export(run, written, ...destinationOf(output, job));
  warn([...warnings, ...selection.warnings, ...notes]);
  const kept = `Kept ${formatCount(selection.kept.length)} of ${counted(splits.train, 'row')}`;
  tell(`${kept} (label: ${label ?? 'none'}).${describeWindow(selection)}`);
  if (selection.explanation) tell(selection.explanation);
  return selection;
}
