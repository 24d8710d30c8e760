import type { ReactElement } from 'react';
import { useFilter } from '../state/view/masks.ts';
import { clearFilters } from '../state/view/view.ts';

export function ClearFilters(): ReactElement | null {
  return (
    useFilter('none') && (
      <button
        className="link"
        title="Filters change what you see, never what is kept (Esc)"
        onClick={clearFilters}
      >
        Clear filters
      </button>
    )
  );
}
