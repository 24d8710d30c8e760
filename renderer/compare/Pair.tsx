import { useMemo, useState, type ReactElement } from 'react';
import { formatCount } from '../../protocol/words.ts';
import { Rows } from '../grid/Rows.tsx';
import { TabbedPanel } from '../grid/TabbedPanel.tsx';
import { Legend } from '../map/Legend.tsx';
import { MapView } from '../map/MapView.tsx';
import type { SideNames } from '../map/use-caption.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { maskOf, useFilter } from '../state/view/masks.ts';

const NAMES: SideNames = ['Kept', 'Dropped'];

export interface Side {
  method: string;
  title: string;
  kept: Int32Array;
}

/** Two maps that move together, above the rows on which the two methods differ. */
export function Pair({ pair: [a, b] }: { pair: Side[] }): ReactElement {
  const [{ rowCount }, filter] = [useSummary(), useFilter('none')];
  const [shown, setShown] = useState<'left' | 'right' | 'both'>('left');
  const masks = useMemo(
    () => [a.kept, b.kept].map((kept) => maskOf(kept, rowCount)),
    [a.kept, b.kept, rowCount],
  );
  const rows = useMemo(() => {
    const where = (kept: Int32Array, other: Uint8Array, inOther: number): Int32Array =>
      kept.filter((row) => other[row] === inOther && filter?.[row] !== 0);
    return {
      left: where(a.kept, masks[1], 0),
      right: where(b.kept, masks[0], 0),
      both: where(a.kept, masks[1], 1),
    };
  }, [a.kept, b.kept, masks, filter]);

  const only = ({ title }: Side): string => `Only ${title.replace(/^Without /, 'without ')}`;
  const titles = { left: only(a), right: only(b), both: 'Both' };
  const segments = (['left', 'right', 'both'] as const).map((value) => ({
    value,
    // A title such as "Without step 2" would run into its count.
    content: `${titles[value].replace(/\d$/, '$&:')} ${formatCount(rows[value].length)}`,
  }));
  return (
    <>
      <div className="linked-maps">
        {[a, b].map(({ title }, side) => (
          <MapView key={side} title={`Map of ${title}`} picked={masks[side]} names={NAMES}>
            <strong className="map-bar">{title}</strong>
          </MapView>
        ))}
        <Legend names={NAMES} />
      </div>
      <TabbedPanel value={shown} segments={segments} onChange={setShown}>
        {rows[shown].length > 0 ? (
          <Rows key={shown} rows={rows[shown]} />
        ) : (
          <p className="placeholder">There are none.</p>
        )}
      </TabbedPanel>
    </>
  );
}
