import { ListFilter } from 'lucide-react';
import { useRef, useState, type ReactElement } from 'react';
import { useActions } from '../state/commands/actions.ts';
import { setSearch, useSearch } from '../state/view/search.ts';
import { ErrorBoundary } from '../ui/ErrorBoundary.tsx';
import { ColumnFilters } from './ColumnFilters.tsx';
import './search.css';

/** The text search and the column filters, which every view follows. */
export function SearchBox(): ReactElement {
  const [{ text, columns }, input] = [
    useSearch((search) => search.filter),
    useRef<HTMLInputElement>(null),
  ];
  const [opened, setOpened] = useState(false);
  useActions([
    { title: 'Search', keys: ['/', 'Mod+F'], group: 'General', run: () => input.current?.select() },
  ]);
  return (
    <span className="row search">
      <label className="keyed-input">
        <input
          ref={input}
          type="search"
          aria-label="Search"
          placeholder="Search"
          title="Words, a phrase in quotes, or #12 for row 12"
          value={text}
          onChange={({ target }) => setSearch({ text: target.value })}
          onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
        />
        {!text && <kbd>/</kbd>}
      </label>
      <button
        className={columns.length > 0 ? 'button' : 'button quiet'}
        title="Filter by column"
        aria-label="Filter by column"
        aria-pressed={columns.length > 0}
        popoverTarget="column-filters"
      >
        <ListFilter /> {columns.length || null}
      </button>
      <div
        id="column-filters"
        className="column-filters"
        popover="auto"
        onToggle={({ newState }) => setOpened(newState === 'open')}
      >
        {opened && (
          <ErrorBoundary>
            <ColumnFilters />
          </ErrorBoundary>
        )}
      </div>
    </span>
  );
}
