import { create } from 'zustand';
import type { DatasetHandle } from '../../../protocol/calls/calls.ts';
import type { DatasetSummary, Preview } from '../../../protocol/dataset/dataset.ts';
import type { EncoderChoice } from '../../opening/encoder-plan.ts';

export interface OpenDataset {
  handle: DatasetHandle;
  summary: DatasetSummary;
}

/** Files that have been read, waiting for the curator to confirm their roles. */
export interface Draft {
  handle: DatasetHandle;
  preview: Preview;
  /** The handle's options name no encoder; the preview is of the built-in features. */
  encoder: EncoderChoice;
  /** Why the last step failed. Unlike the preview's problem, it does not bar another try. */
  failure?: string;
}

interface DatasetState {
  /** True until the server has said whether it holds a dataset already. */
  resuming: boolean;
  open: OpenDataset | null;
  draft: Draft | null;
}

export const useDataset = create<DatasetState>(() => ({ resuming: true, open: null, draft: null }));

/** For components that exist only while a dataset is open. */
export function useSummary(): DatasetSummary {
  return useDataset((state) => state.open?.summary) as DatasetSummary;
}

/** For actions that can be taken only while a dataset is open. */
export function openDataset(): OpenDataset {
  return useDataset.getState().open as OpenDataset;
}

/** Stands for the edits as they are now. A result that was made under another key is stale. */
export function editsKey(): string {
  return useDataset.getState().open?.summary.edits.key ?? '';
}

function withKeptRows(open: OpenDataset | null): string {
  return `${open?.summary.edits.key} ${open?.summary.edits.keptKey}`;
}

/** The same for a selection, which also depends on the rows that were marked as kept. */
export function selectionEditsKey(): string {
  return withKeptRows(useDataset.getState().open);
}

/** In place of a key, for a result that was made before the roles or the features changed. */
export const OTHER_ROLES = 'other roles';

/** Whether edits have outdated a result that was made under `key`. */
export function useIsStale(key: string | undefined): boolean {
  return useDataset(
    ({ open }) => key !== undefined && ![open?.summary.edits.key, withKeptRows(open)].includes(key),
  );
}
