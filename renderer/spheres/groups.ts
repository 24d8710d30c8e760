import { useMemo } from 'react';
import type { SphereStrata } from '../../protocol/methods/results.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { useLabels } from '../state/view/step-rows.ts';

export interface SphereGroups extends SphereStrata {
  /** The spheres to list, as positions in `names`. */
  listed: number[];
}

/** The dataset's classes or, for sets, those of the method's strata that hold a row. */
export function useSphereGroups(strata: SphereStrata | undefined): SphereGroups {
  const [{ classes }, labels] = [useSummary(), useLabels()];
  return useMemo(() => {
    if (!strata)
      return { names: classes.map(({ name }) => name), ofRow: labels, listed: [...classes.keys()] };
    const filled = new Set(strata.ofRow);
    return { ...strata, listed: [...strata.names.keys()].filter((at) => filled.has(at)) };
  }, [classes, labels, strata]);
}
