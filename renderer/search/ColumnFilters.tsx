import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { ColumnFilter, FilterableColumn } from '../../protocol/dataset/filters.ts';
import { formatCount } from '../../protocol/words.ts';
import { setSearch, useSearch } from '../state/view/search.ts';
import { formatScore } from '../ui/numbers.ts';
import { typedNumber, TypedValue } from '../ui/TypedValue.tsx';
import { useColumns } from './use-columns.ts';

/** A filter that lets every row through. */
function openFilter(offered: FilterableColumn): ColumnFilter {
  const column = offered.name;
  if (offered.kind === 'number') return { column, low: null, high: null };
  if (offered.kind === 'text') return { column, contains: '' };
  return { column, values: offered.values.map(({ value }) => value) };
}

interface Props {
  /** Undefined where edits have removed the column. */
  offered: FilterableColumn | undefined;
  filter: ColumnFilter;
  onChange(filter: ColumnFilter): void;
}

function Condition({ offered, filter, onChange }: Props): ReactElement | null {
  const { column } = filter;
  if ('contains' in filter) {
    return (
      <input
        type="search"
        aria-label={`${column} contains`}
        placeholder="contains…"
        value={filter.contains}
        onChange={({ target }) => onChange({ column, contains: target.value })}
      />
    );
  }
  if ('low' in filter && offered?.kind === 'number') {
    const end = (side: 'low' | 'high', word: string): ReactElement => (
      <>
        <span className="muted">{word}</span>
        <TypedValue
          label={`${column} ${word}`}
          value={String(filter[side] ?? '')}
          placeholder={formatScore(offered[side])}
          onCommit={(text) =>
            onChange({
              ...filter,
              [side]: text.trim() ? typedNumber(text, -Infinity, Infinity) : null,
            })
          }
        />
      </>
    );
    return (
      <div className="row">
        {end('low', 'from')} {end('high', 'to')}
      </div>
    );
  }
  if (!('values' in filter) || offered?.kind !== 'category') return null;
  const { values } = filter;
  const toggled = (value: string): string[] =>
    values.includes(value) ? values.filter((each) => each !== value) : [...values, value];
  return (
    <div className="filter-values">
      {offered.values.map(({ value, count }) => (
        <div key={value} className="row">
          <label className="row spacer clipped">
            <input
              type="checkbox"
              checked={values.includes(value)}
              onChange={() => onChange({ column, values: toggled(value) })}
            />
            <span className="clipped">{value || <em>empty</em>}</span>
          </label>
          <button
            className="link"
            aria-label={`Only ${value}`}
            onClick={() => onChange({ column, values: [value] })}
          >
            only
          </button>
          <span className="muted numeric small">{formatCount(count)}</span>
        </div>
      ))}
    </div>
  );
}

export function ColumnFilters(): ReactElement {
  const [columns, filters] = [useColumns(), useSearch((search) => search.filter.columns)];
  if (!columns?.length)
    return (
      <p className="muted">
        {columns ? 'There is no column to filter by.' : 'Reading the columns…'}
      </p>
    );

  const unused = columns.filter(({ name }) => !filters.some(({ column }) => column === name));
  return (
    <div className="stack">
      {filters.map((filter, at) => (
        <section key={filter.column} className="stack" aria-label={filter.column}>
          <div className="row">
            <strong className="clipped spacer">{filter.column}</strong>
            <button
              className="button quiet"
              title={`Remove the filter on ${filter.column}`}
              onClick={() => setSearch({ columns: filters.toSpliced(at, 1) })}
            >
              <X />
            </button>
          </div>
          <Condition
            offered={columns.find(({ name }) => name === filter.column)}
            filter={filter}
            onChange={(changed) => setSearch({ columns: filters.with(at, changed) })}
          />
        </section>
      ))}
      <select
        aria-label="Add a filter"
        value=""
        onChange={({ target }) =>
          setSearch({ columns: [...filters, openFilter(unused[Number(target.value)])] })
        }
      >
        <option value="" disabled>
          Add a filter…
        </option>
        {unused.map(({ name }, at) => (
          <option key={name} value={at}>
            {name}
          </option>
        ))}
      </select>
    </div>
  );
}
