import { useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { overlapOf } from '../../protocol/standings.ts';
import { formatCount } from '../../protocol/words.ts';
import { PictureGrid } from '../grid/PictureGrid.tsx';
import { RowTable } from '../grid/RowTable.tsx';
import { Legend } from '../map/Legend.tsx';
import { MapSurface } from '../map/MapSurface.tsx';
import { useStandings } from '../state/comparison.ts';
import { useSummary } from '../state/dataset.ts';
import { useLayout } from '../state/layout.ts';
import { maskOf, useFilter } from '../state/masks.ts';
import { Segmented } from '../ui/Segmented.tsx';

interface Side {
  method: string;
  title: string;
  kept: Int32Array;
}

function OverlapTable({
  sides,
  pair,
  onPick,
}: {
  sides: Side[];
  pair: Side[];
  onPick(methods: string[]): void;
}): ReactElement {
  const shares = useMemo(
    () => sides.map((a) => sides.map((b) => overlapOf(a.kept, b.kept))),
    [sides],
  );
  return (
    <table className="overlaps numeric" aria-label="Rows in common">
      <thead>
        <tr>
          <td />
          {sides.map(({ method, title }) => (
            <th key={method}>{title}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {sides.map((a, row) => (
          <tr key={a.method}>
            <th scope="row">{a.title}</th>
            {sides.map((b, column) => (
              <td key={b.method}>
                {a !== b && (
                  <button
                    aria-pressed={a === pair[0] && b === pair[1]}
                    title={`Show ${a.title} beside ${b.title}`}
                    style={{
                      background: `color-mix(in srgb, var(--accent) ${4 + 50 * shares[row][column]}%, transparent)`,
                    }}
                    onClick={() => onPick([a.method, b.method])}
                  >
                    {Math.round(100 * shares[row][column])}%
                  </button>
                )}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Two maps that move together, above the rows on which the two methods differ. */
function Pair({ pair: [a, b] }: { pair: Side[] }): ReactElement {
  const [{ rowCount, hasPictures }, layout, filter] = [
    useSummary(),
    useLayout((state) => state.layout),
    useFilter('lasso'),
  ];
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

  const titles = { left: `Only ${a.title}`, right: `Only ${b.title}`, both: 'Both' };
  const segments = (['left', 'right', 'both'] as const).map((value) => ({
    value,
    content: `${titles[value]} ${formatCount(rows[value].length)}`,
  }));
  const Rows = hasPictures ? PictureGrid : RowTable;
  return (
    <>
      <div className="linked-maps">
        {[a, b].map(({ title }, side) => (
          <section key={side} className="map" aria-label={`Map of ${title}`}>
            {layout ? (
              <MapSurface layout={layout} kept={masks[side]} lassoing={false} />
            ) : (
              <p className="placeholder">The map has not been laid out.</p>
            )}
            <strong className="map-bar">{title}</strong>
          </section>
        ))}
        <Legend />
      </div>
      <section className="grid-panel" aria-label="Rows">
        <div className="row grid-bar">
          <Segmented label="Rows to show" value={shown} segments={segments} onChange={setShown} />
        </div>
        {rows[shown].length > 0 ? (
          <Rows key={shown} rows={rows[shown]} />
        ) : (
          <p className="placeholder">There are none.</p>
        )}
      </section>
    </>
  );
}

export function Overlap({ budget, chooser }: { budget: string; chooser: ReactNode }): ReactElement {
  const standings = useStandings();
  const [picked, setPicked] = useState<string[]>([]);
  const sides = useMemo(
    () =>
      standings.flatMap(({ kept, ...each }) =>
        kept && each.budget === budget ? [{ ...each, kept }] : [],
      ),
    [standings, budget],
  );
  const chosen = picked.flatMap((method) => sides.filter((side) => side.method === method));
  const pair = chosen.length === 2 ? chosen : sides.length > 2 ? sides.slice(1, 3) : sides;
  return (
    <div className="overlap">
      <div className="overlap-top">
        <div className="stack">
          <div>{chooser}</div>
          <p className="muted">
            The share of rows that two methods both keep. Click a pair to see it.
          </p>
        </div>
        <OverlapTable sides={sides} pair={pair} onPick={setPicked} />
      </div>
      {pair.length === 2 ? (
        <Pair pair={pair} />
      ) : (
        <p className="placeholder">It takes two methods at this budget to show an overlap.</p>
      )}
    </div>
  );
}
