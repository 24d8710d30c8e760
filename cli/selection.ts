import type { DatasetSummary } from '../protocol/dataset/dataset.ts';
import type { Task } from '../protocol/dataset/tasks.ts';
import type { ExportChoice, ExportContent } from '../protocol/exports.ts';
import { describeSignals } from '../protocol/methods/dynamics.ts';
import { describeHeld } from '../protocol/methods/budget.ts';
import { isShare, type Pins, type Run, type Selection } from '../protocol/methods/results.ts';
import { measureFor } from '../protocol/methods/task-words.ts';
import { describeFigures, labelFigures, withStepLabels } from '../protocol/steps/kept-labels.ts';
import { counted, formatCount, percent } from '../protocol/words.ts';
import { readsEmbeddings, type Curation, type Job } from '../worker/index.ts';
import type { DataFlags } from './data-flags.ts';
import type { OptionFlags } from './export-choice.ts';
import { funnelText, stepWarnings } from './funnel.ts';
import {
  modelSettings,
  requireModelUser,
  withModelsAtHand,
  type ModelFlags,
} from './model-flags.ts';
import { destinationOf } from './output.ts';
import { rowsNamed } from './row-list.ts';
import { settingsLeft, type StepFlags } from './step-flags.ts';
import { tell, warn } from './terminal.ts';

export interface SelectFlags extends DataFlags, OptionFlags, StepFlags, ModelFlags {
  method?: string;
  budget?: string;
  dynamics?: string;
  pinIn?: string;
  pinOut?: string;
  dropped?: boolean;
  export?: ExportContent;
  output?: string;
  recipe?: string;
  apply?: string;
  saveRecipe?: string;
  card?: string;
}

/** The method's `--set`s, with the flags that stand for some of them. */
export function settingsOf(method: string, flags: ModelFlags): string[] {
  requireModelUser([method], flags);
  return [...modelSettings(method, flags), ...settingsLeft(flags)];
}

/** A data card names clusters, for which it needs embeddings too. */
export function embedsText(run: Run, { card }: Pick<SelectFlags, 'card'>): boolean {
  return card !== undefined || readsEmbeddings(run);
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

function describeWindow({ view }: Selection, task: Task): string {
  if (view?.type !== 'window') return '';
  const [quality, random] = [view.quality, view.randomQuality].map((each) =>
    isShare(view) ? percent(each) : each.toFixed(3),
  );
  return ` The window starts at ${Number(view.start.toFixed(2))}%; its proxy ${measureFor(task, view.measure)} is ${quality} and random's ${random}.`;
}

function describeKeptLabels(
  { values, training, rowCount }: DatasetSummary,
  { funnel, kept }: Selection,
): string {
  if (!values) return '';
  const rows = new Int32Array(rowCount).map((_, row) => row).filter((row) => training?.[row] ?? 1);
  const written = withStepLabels(values, funnel.steps);
  return describeFigures(values.task, labelFigures(written, rows, kept));
}

/** Selects, writes the export and any recipe, and tells how it went. */
export async function writeSelection(
  curation: Curation,
  { run: asked, choice }: { run: Run; choice: ExportChoice },
  flags: ModelFlags & Pick<SelectFlags, 'output' | 'saveRecipe' | 'apply' | 'card'>,
  job: Job,
): Promise<Selection> {
  const { output, saveRecipe, apply, card } = flags;
  const run = {
    ...asked,
    parameters: await withModelsAtHand(asked.parameters, flags, curation, job),
  };
  const { warnings, splits, label } = curation.summary;
  const selection = await curation.select(run, job);
  const written = { ...choice, recipe: saveRecipe };
  const notes = await curation.export(run, written, ...destinationOf(output, job));
  if (card !== undefined) await curation.exportCard({ run, result: selection.id, path: card }, job);
  const hasFunnel = Boolean(run.steps?.length || apply || card);
  const vanished = hasFunnel ? (await curation.shifts({ run }, job)).warnings : [];
  warn([...warnings, ...stepWarnings(selection), ...selection.warnings, ...vanished, ...notes]);
  if (hasFunnel) tell(funnelText(run, selection));
  const held = describeHeld(selection);
  const kept = `Kept ${formatCount(selection.kept.length)} of ${counted(splits.train, 'row')}`;
  tell(
    `${kept}${held && `, ${held}`} (label: ${label ?? 'none'}).${describeWindow(selection, curation.summary.task)}`,
  );
  const labels = describeKeptLabels(curation.summary, selection);
  if (labels) tell(labels);
  if (selection.explanation) tell(selection.explanation);
  const { funnel, signalSource } = selection;
  const signals = describeSignals([...funnel.steps, { title: run.method, signalSource }]);
  if (signals) tell(signals);
  return selection;
}
