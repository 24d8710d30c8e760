import type { ReactElement } from 'react';
import { useFilter } from '../state/view/masks.ts';
import { clearFilters } from '../state/view/view.ts';

export function ClearFilters(): ReactElement | null {
  return (
    useFilter('none') && (
      <button
        className="link"
        title="Filters change only what you see, until you make a step of them (Esc)"
        onClick={clearFilters}
      >
        Clear filters
      </button>
    )
  );
}
