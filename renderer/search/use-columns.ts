import { useEffect, useState } from 'react';
import type { FilterableColumn } from '../../protocol/dataset/filters.ts';
import { call } from '../engine/client.ts';
import { openDataset, useSummary } from '../state/dataset/dataset.ts';
import { showError } from '../state/jobs.ts';

/** The dataset's columns with their values or ranges; undefined until they have come. */
export function useColumns(): FilterableColumn[] | undefined {
  const [columns, setColumns] = useState<FilterableColumn[]>();
  // Edits change the label column's values and their counts.
  const editsKey = useSummary().edits.key;
  useEffect(() => {
    const hangUp = new AbortController();
    const options = { signal: hangUp.signal };
    call(openDataset().handle.id, 'columns', {}, options).then(setColumns, showError);
    return () => hangUp.abort();
  }, [editsKey]);
  return columns;
}
