import type { Filter } from '../../../protocol/dataset/filters.ts';
import { call } from '../../engine/client.ts';
import { viewStore } from '../dataset/dataset-store.ts';
import { useDataset } from '../dataset/dataset.ts';
import { runJob, showError } from '../jobs.ts';
import { oneAtATime } from '../newest.ts';

export const NO_SEARCH: Filter = { text: '', columns: [] };

/** The text search and the column filters. The mask is null while they let every row through. */
export const useSearch = viewStore<{ filter: Filter; mask: Uint8Array | null }>(() => ({
  filter: NO_SEARCH,
  mask: null,
}));

function isEmpty({ text, columns }: Filter): boolean {
  return text.trim() === '' && columns.length === 0;
}

const answer = oneAtATime(async () => {
  const [{ filter }, id] = [useSearch.getState(), useDataset.getState().open?.handle.id];
  if (!id || isEmpty(filter)) return;
  await runJob('filter', '', async (job) => {
    const mask = await call(id, 'filter', filter, job);
    if (!isEmpty(useSearch.getState().filter)) useSearch.setState({ mask });
  }).catch(showError);
});

export function setSearch(change: Partial<Filter>): void {
  const filter = { ...useSearch.getState().filter, ...change };
  useSearch.setState({ filter, ...(isEmpty(filter) && { mask: null }) });
  answer();
}

/** Leaves out the filters on columns that the dataset does not have, which would fail every search. */
export function restoreSearch(saved: Filter): void {
  const id = useDataset.getState().open?.handle.id;
  if (!id || saved.columns.length === 0) return setSearch(saved);
  runJob('filter', '', (job) => call(id, 'columns', {}, job)).then((offered) => {
    const columns = saved.columns.filter(({ column }) =>
      offered.some(({ name }) => name === column),
    );
    setSearch({ ...saved, columns });
  }, showError);
}
