import { UNLABELLED } from '../protocol/dataset/dataset.ts';
import type { DatasetSummary, Neighbour, Revision } from '../protocol/dataset/dataset.ts';
import { checkStep, NO_HISTORY, stepped, type Step } from '../protocol/dataset/edits.ts';
import type { Compute } from './compute/compute.ts';
import type { DiskCache } from './compute/disk-cache.ts';
import type { Job } from './compute/job.ts';
import { Memo } from './compute/memo.ts';
import { recordedEdit } from './dataset/boxes/recorded-edit.ts';
import { corpusOf } from './dataset/corpus/corpus-of.ts';
import type { Dataset } from './dataset/dataset.ts';
import { overlayOf, type Overlay } from './dataset/overlay.ts';
import type { Chunks } from './export/files/chunks.ts';
import { writeChunks, type Destination } from './export/files/write-file.ts';
import { sourcePathsOf } from './export/subset/from-dataset.ts';
import { Edited } from './features/edited.ts';
import type { Features } from './features/features.ts';
import { bySourceRow, wholePool } from './features/pool.ts';
import { datasetTarget, targetAt } from './features/target.ts';
import type { Workspace } from './methods/workspace.ts';
import { Results } from './results.ts';
import { neighboursOf } from './row-details.ts';
import { Selections } from './selections.ts';
import { revisionOf, summarise } from './summary.ts';

export interface Resources {
  compute: Compute;
  disk: DiskCache | undefined;
}

export interface EditOutcome extends Revision {
  /** The step as the history keeps it, where that is not as it was given. */
  recorded?: Step;
}

/** An open dataset's state: its edits, its cached signals and its results. */
export class Session {
  summary: DatasetSummary;
  workspace: Workspace;
  readonly results = new Results();
  /** The object view follows the pictures' edits by it. */
  onEdit: (() => void) | undefined;
  private history = NO_HISTORY;
  private selecting: Selections | undefined;

  constructor(dataset: Dataset, features: Features, resources: Resources) {
    this.workspace = {
      edited: new Edited({ dataset, features, whole: wholePool(dataset, features) }),
      services: {
        ...resources,
        memory: new Memo(48),
        dataset,
        corpus: corpusOf(dataset),
        objects: features.objects,
      },
    };
    this.summary = summarise(this.workspace);
  }

  /** With the edited labels. */
  get dataset(): Dataset {
    return this.workspace.edited.dataset;
  }

  get selections(): Selections {
    return (this.selecting ??= new Selections(this.workspace));
  }

  /** Makes, undoes or redoes an edit, which all later work honours. The files never change. */
  edit(step: Step): EditOutcome {
    checkStep(step);
    if (typeof step === 'string' || 'history' in step) return this.take(step);
    const edit = recordedEdit(this.dataset, step.edit);
    return edit === step.edit ? this.take(step) : { ...this.take({ edit }), recorded: { edit } };
  }

  private take(step: Step, original = this.workspace.edited.original): Revision {
    const history = stepped(this.history, step);
    const edits = history.edits.slice(0, history.applied);
    const [{ overlay }, moved] = [this.workspace.edited, history.applied - this.history.applied];
    const next =
      typeof step === 'object' && 'history' in step
        ? overlayOf(original.dataset, edits)
        : moved > 0
          ? overlay.with(edits[edits.length - 1])
          : moved < 0
            ? overlay.undone()
            : overlay;
    const edited = new Edited(original, edits, next);
    const stamp = ({ key, keptKey, labels }: Overlay): string =>
      [key, keptKey, labels.classNames.length, labels.vocabulary?.length].join();
    if (stamp(next) !== stamp(overlay)) this.selecting = undefined;
    [this.history, this.workspace] = [history, { ...this.workspace, edited }];
    const revision = revisionOf(this.workspace, history);
    this.summary = { ...this.summary, ...revision };
    this.onEdit?.();
    return revision;
  }

  /** Hides the labels of a source that has one for every row. Its classes stay, and so do the edits. */
  hideLabels(): boolean {
    const { dataset, features, whole } = this.workspace.edited.original;
    if (whole.target.labels.includes(UNLABELLED)) return false;
    const ofRow = dataset.labels.ofRow.map(() => UNLABELLED);
    const hidden = { ...dataset, labels: { ...dataset.labels, ofRow } };
    const target = targetAt(datasetTarget(hidden), whole.sourceRows);
    const unlabelled = { dataset: hidden, features, whole: { ...whole, target } };
    this.take({ history: this.history }, unlabelled);
    this.selecting = undefined;
    return true;
  }

  /** The feature matrix by source row, `summary.dimensions` wide. An unusable row is all NaN. */
  embedding(): Float32Array {
    const { features } = this.workspace.edited.original;
    const [{ rows: sourceRows }, { data, columns }] = [features, features.asGiven()];
    if (sourceRows.length === this.summary.rowCount) return data.slice();
    return bySourceRow({ sourceRows }, data, this.summary.rowCount, columns);
  }

  neighbours(row: number): Neighbour[] {
    return neighboursOf(this.workspace.edited.original.whole, row);
  }

  /** Writes a file whole or not at all, and refuses to replace one of the dataset's own. */
  write(target: Destination, content: Chunks | string | Uint8Array, job: Job): Promise<void> {
    return writeChunks(target, content, sourcePathsOf(this.dataset), job);
  }
}
