import type { DatasetSummary, Revision } from '../../../protocol/dataset/dataset.ts';
import { describeEdit, type Step } from '../../../protocol/dataset/edits.ts';
import { call } from '../../engine/client.ts';
import { runJob, showError } from '../jobs.ts';
import { refreshProject, useProject } from '../project/project.ts';
import { setSearch, useSearch } from '../view/search.ts';
import { useView } from '../view/view.ts';
import { pickFile } from './attachments.ts';
import { datasetStore } from './dataset-store.ts';
import { openDataset, useDataset } from './dataset.ts';

/** What the last import did, until the next edit. */
export const useImport = datasetStore<{ notes: string[] }>(() => ({ notes: [] }));

let inFlight = Promise.resolve();

function firstChanged(before: DatasetSummary, { labels, edits }: Revision): number {
  return labels.findIndex(
    (label, row) => label !== before.labels[row] || edits.states[row] !== before.edits.states[row],
  );
}

/** Steps go one after another, so keys pressed faster than the engine answers keep their order. */
export function takeStep(step: Step): Promise<void> {
  const { id } = openDataset().handle;
  useImport.setState({ notes: [] });
  const send = async (): Promise<void> => {
    const revision = await call(id, 'edit', { step });
    const { open } = useDataset.getState();
    if (open?.handle.id !== id) return;
    useDataset.setState({ open: { ...open, summary: { ...open.summary, ...revision } } });
    if (useProject.getState().project?.failure) void refreshProject();
    if (useSearch.getState().mask) setSearch({});
    // Undo and redo show the row that they changed.
    const row = typeof step === 'string' ? firstChanged(open.summary, revision) : -1;
    if (row >= 0) useView.setState({ cursor: row, changedRow: row });
  };
  const fail = (error: unknown): void => {
    showError(error);
    void refreshProject();
  };
  return (inFlight = inFlight.then(send).catch(fail));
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
    const { classes, labels, warnings, methods, edits } = summary;
    if (edits.undo === open.summary.edits.undo && firstChanged(open.summary, summary) < 0) return;
    const revision = { classes, labels, warnings, methods, edits };
    useDataset.setState({ open: { ...open, summary: { ...open.summary, ...revision } } });
  };
  inFlight = inFlight.then(fetchEdits).catch(showError);
}

/** Applies a file of labels as one edit. */
export async function importAnswers(): Promise<void> {
  try {
    const path = await pickFile();
    if (!path) return;
    const { edit, warnings } = await runJob('import', 'Reading the labels', (job) =>
      call(openDataset().handle.id, 'readAnswers', { path }, job),
    );
    const isEmpty = Object.keys(edit).length === 0;
    if (!isEmpty) await takeStep({ edit });
    useImport.setState({
      notes: [`Imported: ${isEmpty ? 'nothing' : describeEdit(edit)}.`, ...warnings],
    });
  } catch (error) {
    showError(error);
  }
}
