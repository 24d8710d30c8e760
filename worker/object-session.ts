import { placeOfBox } from '../protocol/dataset/boxes.ts';
import type { Revision } from '../protocol/dataset/dataset.ts';
import { checkStep, DROPPED, NO_HISTORY } from '../protocol/dataset/edits.ts';
import type { BoxChange, BoxEdit, Edit, Step } from '../protocol/dataset/edits.ts';
import { InputError, UsageError } from '../protocol/errors.ts';
import { boxesIn } from './dataset/boxes/box-edits.ts';
import type { Boxes } from './dataset/boxes/boxes.ts';
import type { Overlay } from './dataset/overlay.ts';
import { Edited } from './features/edited.ts';
import { Session, type EditOutcome } from './session.ts';
import { revisionOf } from './summary.ts';

/**
 * A detection dataset with a row for each box. It has no history of its own: its edits go to the
 * pictures' session, and its labels and states follow from there.
 */
export class ObjectSession extends Session {
  readonly pictures: Session;
  private readonly boxes: Boxes;
  private revision: Revision;

  constructor(pictures: Session) {
    const { compute, disk, objects } = pictures.workspace.services;
    const { name } = pictures.summary;
    if (!objects) throw new UsageError(`${name} has no boxes, and so no object view.`);
    if (!objects.features.rows.some((row) => objects.dataset.splitOfRow[row] === 0))
      throw new InputError(`${name}: no training picture has a usable box to show.`);
    super(objects.dataset, objects.features, { compute, disk });
    [this.pictures, this.boxes] = [pictures, objects.boxes];
    const objectsOf = { pictures: pictures.summary.rowCount };
    this.summary = { ...this.summary, objectsOf, exports: [] };
    this.revision = this.follow();
    pictures.onEdit = () => (this.revision = this.follow());
  }

  override edit(step: Step): EditOutcome {
    checkStep(step);
    const ofPictures =
      typeof step === 'object' && 'edit' in step ? { edit: this.byPicture(step.edit) } : step;
    const { recorded = ofPictures } = this.pictures.edit(ofPictures);
    return { ...this.revision, recorded };
  }

  private follow(): Revision {
    const { overlay, edits } = this.pictures.workspace.edited;
    const drop: number[] = [];
    overlay.states.forEach((state, row) => {
      if (state === DROPPED) for (const box of boxesIn(this.boxes, row)) drop.push(box);
    });
    const own = overlay.boxes as Overlay;
    const shown = drop.length > 0 ? own.with({ drop }) : own;
    const edited = new Edited(this.workspace.edited.original, edits, shown);
    this.workspace = { ...this.workspace, edited };

    const found = revisionOf(this.workspace, NO_HISTORY);
    const { boxes, undo, redo } = this.pictures.summary.edits;
    const revision = { ...found, methods: [], edits: { ...found.edits, boxes, undo, redo } };
    this.summary = { ...this.summary, ...revision };
    return revision;
  }

  private byPicture(edit: Edit): Edit {
    const { classes, rename, restore, undrop, keep, relabel = [], drop, ...others } = edit;
    if (Object.values(others).some((part) => part?.length)) {
      throw new UsageError(
        'In the object view, rows can be kept, relabelled, dropped and restored. Pins and skips are for pictures.',
      );
    }
    const changed = (rows: number[] = [], change: BoxChange): BoxEdit[] =>
      rows.map((row) => {
        if (row >= this.summary.rowCount) throw new UsageError(`There is no row ${row}.`);
        return { ...placeOfBox(this.boxes.starts, row), ...change };
      });
    const standing = [
      ...changed(restore, { change: 'restore' }),
      ...changed(undrop, { change: 'undrop' }),
      ...changed(keep, { change: 'keep' }),
      ...relabel.flatMap(({ rows, ...given }) => changed(rows, { change: 'relabel', ...given })),
    ];
    const boxes = [...standing, ...changed(drop, { change: 'drop' })];
    // Each of these brings a dropped row back, which a box can be only with its picture.
    const { states } = this.pictures.workspace.edited.overlay;
    const back = [...new Set(standing.map(({ row }) => row))].filter(
      (row) => states[row] === DROPPED,
    );
    return {
      ...(classes && { classes }),
      ...(rename && { rename }),
      ...(back.length > 0 && { undrop: back }),
      ...(boxes.length > 0 && { boxes }),
    };
  }
}
