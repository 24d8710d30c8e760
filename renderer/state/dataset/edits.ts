import type { Revision } from '../../../protocol/dataset/dataset.ts';
import { describeEdit, type Edit, type Step } from '../../../protocol/dataset/edits.ts';
import type { ResultOf } from '../../../worker/operations/table.ts';
import { call } from '../../engine/client.ts';
import { isSameLabel } from '../../labels/row-labels.ts';
import { runJob, showError } from '../jobs.ts';
import { refreshProject, useProject } from '../project/project.ts';
import { choose } from '../screens/run.ts';
import { setSearch, useSearch } from '../view/search.ts';
import { useView } from '../view/view.ts';
import { pickFile } from './attachments.ts';
import { datasetStore } from './dataset-store.ts';
import { openDataset, useDataset, type OpenDataset } from './dataset.ts';

type Answers = ResultOf<'readAnswers'>;

/** What the last import did, until the next edit; and one that waits for the curator's word. */
export const useImport = datasetStore<{ notes: string[]; asking: Answers | null }>(() => ({
  notes: [],
  asking: null,
}));

let inFlight = Promise.resolve();

/** -1 where the two are alike. */
function firstChanged(before: Revision, after: Revision): number {
  const row = after.labels.findIndex(
    (_, at) =>
      !isSameLabel(before, after, at) || after.edits.states[at] !== before.edits.states[at],
  );
  const [was, now] = [before, after].map(({ edits: { pins, skipped } }) => [
    pins.in,
    pins.out,
    skipped,
  ]);
  const marked = was.flatMap((rows, at) => {
    const place = rows.findIndex((each, own) => each !== now[at][own]);
    const differing = place < 0 ? [now[at][rows.length]] : [rows[place], now[at][place]];
    return differing.filter((each) => each !== undefined);
  });
  return row >= 0 || marked.length === 0 ? row : Math.min(...marked);
}

/** A selection follows its pins at once. */
function adopt(open: OpenDataset, revision: Revision): void {
  useDataset.setState({ open: { ...open, summary: { ...open.summary, ...revision } } });
  if (JSON.stringify(revision.edits.pins) !== JSON.stringify(open.summary.edits.pins)) choose({});
}

/** Steps go one after another, so keys pressed faster than the engine answers keep their order. False if it was refused. */
export function takeStep(step: Step): Promise<boolean> {
  const { id } = openDataset().handle;
  useImport.setState({ notes: [] });
  const send = async (): Promise<void> => {
    const revision = await call(id, 'edit', { step });
    const { open } = useDataset.getState();
    if (open?.handle.id !== id) return;
    adopt(open, revision);
    if (useProject.getState().project?.failure) void refreshProject();
    if (useSearch.getState().mask) setSearch({});
    // Undo and redo show the row that they changed.
    const row = typeof step === 'string' ? firstChanged(open.summary, revision) : -1;
    if (row >= 0) useView.setState({ cursor: row, changedRow: row });
  };
  const fail = (error: unknown): boolean => {
    showError(error);
    void refreshProject();
    return false;
  };
  const taken = inFlight.then(send).then(() => true, fail);
  inFlight = taken.then(() => {});
  return taken;
}

/** Settles once the engine has every edit made so far. */
export function editsSent(): Promise<void> {
  return inFlight;
}

/** Shows the edits that another window has made meanwhile. */
export function refreshEdits(): void {
  const id = useDataset.getState().open?.handle.id;
  const fetchEdits = async (): Promise<void> => {
    const summary = id && (await call(id, 'summary', {}));
    const { open } = useDataset.getState();
    if (!summary || !open || open.handle.id !== id) return;
    const { classes, labels, values, warnings, methods, edits } = summary;
    const { undo, keptKey } = open.summary.edits;
    const isAlike = edits.undo === undo && edits.keptKey === keptKey;
    if (isAlike && firstChanged(open.summary, summary) < 0) return;
    adopt(open, { classes, labels, values, warnings, methods, edits });
  };
  inFlight = inFlight.then(fetchEdits).catch(showError);
}

/** Makes an import's edit, or the part of it that the curator has chosen. */
export async function applyImport(edit: Edit, warnings: string[]): Promise<void> {
  const isEmpty = Object.keys(edit).length === 0;
  useImport.setState({ asking: null });
  if (!isEmpty && !(await takeStep({ edit }))) return;
  useImport.setState({
    notes: [`Imported: ${isEmpty ? 'nothing' : describeEdit(edit)}.`, ...warnings],
  });
}

/** Applies a file of labels as one edit. It asks first if that would undo any decision. */
export async function importAnswers(): Promise<void> {
  try {
    const path = await pickFile();
    if (!path) return;
    useImport.setState({ notes: [] });
    await editsSent();
    const answers = await runJob('import', 'Reading the labels', (job) =>
      call(openDataset().handle.id, 'readAnswers', { path }, job),
    );
    if (answers.conflicts) useImport.setState({ asking: answers });
    else await applyImport(answers.edit, answers.warnings);
  } catch (error) {
    showError(error);
  }
}
