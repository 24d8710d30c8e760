/** From a request's `trainer` to what trains, and what its results are cached under. */
import { InputError, UsageError } from '../../../protocol/errors.ts';
import type { Trainer, TrainerUpdate } from '../../../protocol/experiment/trainer.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import { askCaller } from './ask-caller.ts';
import type { Train } from './attempt.ts';
import { checkCommand, placeholdersIn, type Placeholder } from './command.ts';
import { NamedFiles, titleOfCommand } from './named-files.ts';
import { runCommand } from './run-command.ts';
import type { Trainers } from './trainers.ts';
import type { PictureWriter } from './trial-pictures.ts';

/** What a trainer needs of the call that asked for the comparison. */
export interface TrainerHost {
  trainers: Trainers;
  tell(update: TrainerUpdate): void;
  writePictures: PictureWriter;
}

export interface PreparedTrainer {
  title: string;
  train: Train;
  isCommand: boolean;
  isCached: boolean;
  /** What tells it from other trainers. */
  identity: unknown;
  named: NamedFiles;
  /** The placeholders in its command. */
  uses: Placeholder[];
}

const LACKING: Partial<Record<Placeholder, string>> = {
  test_rows: 'test split. Give one, or have Winnow hold rows out (--hold-out)',
  test_labels: 'labelled test split. Give one, or have Winnow hold rows out (--hold-out)',
  validation_rows: 'validation split',
  validation_labels: 'labelled validation split',
  labels: 'labels',
  dataset: 'boxes, and that folder is for object detection',
  test_dataset:
    'pictures that Winnow holds out (--hold-out). A test split of its own is in {dataset}',
};

/** `files` are those that each trial will have. */
export async function prepareTrainer(
  trainer: Trainer,
  { dataset, files }: { dataset: Dataset; files: string[] },
  { trainers, tell }: TrainerHost,
): Promise<PreparedTrainer> {
  if ('caller' in trainer) {
    const { caller } = trainer;
    return {
      title: caller,
      train: askCaller(trainers, tell),
      isCommand: false,
      isCached: caller !== '',
      identity: { caller },
      named: new NamedFiles(),
      uses: [],
    };
  }
  const checked = await checkCommand(trainer);
  if (!trainers.mayRun(checked))
    throw new UsageError("The trainer's command has not been confirmed, so it was not run.");
  const used = placeholdersIn(checked.command);
  const lacking = used.find((name) => LACKING[name] && !files.includes(name));
  if (lacking)
    throw new InputError(
      `The trainer's command has {${lacking}}, but ${dataset.sources.name} has no ${LACKING[lacking]}.`,
    );
  return {
    title: titleOfCommand(checked.command),
    train: runCommand(checked),
    isCommand: true,
    isCached: true,
    identity: checked,
    named: new NamedFiles(checked),
    uses: used,
  };
}
