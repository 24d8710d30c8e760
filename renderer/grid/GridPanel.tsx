import { useMemo, type ReactElement } from 'react';
import { formatCount } from '../../protocol/words.ts';
import { PinButtons } from '../method/PinButtons.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { useFilter, useKept, useLassoedRows, usePinSides, useScore } from '../state/view/masks.ts';
import { useView, type GridOrder, type GridTab } from '../state/view/view.ts';
import { orderRows, rowsWhere } from './order.ts';
import { Rows } from './Rows.tsx';
import { TabbedPanel } from './TabbedPanel.tsx';

const titles: Record<GridTab, string> = {
  kept: 'Kept',
  dropped: 'Dropped',
  lassoed: 'Lassoed',
  pinned: 'Pinned',
};

function whyEmpty(tab: GridTab, selected: boolean, lassoed: boolean, filtered: boolean): string {
  if (tab === 'lassoed' && !lassoed) return 'Hold Shift and drag on the map to lasso rows.';
  if (tab !== 'lassoed' && tab !== 'pinned' && !selected)
    return 'Rows appear here once the method has run.';
  return filtered ? `No ${tab} row passes the filters.` : `No row is ${tab}.`;
}

export function GridPanel(): ReactElement {
  const { rowCount, training } = useSummary();
  const [kept, filter, score] = [useKept(), useFilter('lasso'), useScore()];
  const [tab, order, lasso] = [
    useView((view) => view.tab),
    useView((view) => view.orders[view.tab] ?? 'row'),
    useView((view) => view.lasso),
  ];
  const [lassoed, sides] = [useLassoedRows(), usePinSides()];
  const pinned = useMemo(() => (sides.some(Boolean) ? sides.map(Math.sign) : null), [sides]);
  const ordered = useMemo(() => {
    const all = orderRows(rowCount, score?.values, order);
    return training ? rowsWhere(all, null, training, 1) : all;
  }, [rowCount, training, score, order]);
  const rows = useMemo(
    () => ({
      kept: rowsWhere(ordered, filter, kept, 1),
      dropped: rowsWhere(ordered, filter, kept, 0),
      lassoed: rowsWhere(ordered, filter, lasso, 1),
      pinned: rowsWhere(ordered, filter, pinned, 1),
    }),
    [ordered, filter, kept, lasso, pinned],
  );

  const segments = (Object.keys(titles) as GridTab[])
    .filter((value) => value !== 'pinned' || pinned || tab === value)
    .map((value) => ({
      value,
      content: (
        <>
          {titles[value]} <span className="muted numeric">{formatCount(rows[value].length)}</span>
        </>
      ),
    }));
  const orderChoice = score && (
    <select
      aria-label="Order"
      title="The order of the rows below"
      value={order}
      onChange={({ target }) =>
        useView.setState(({ orders }) => ({
          orders: { ...orders, [tab]: target.value as GridOrder },
        }))
      }
    >
      <option value="highest">{score.name}, high first</option>
      <option value="lowest">{score.name}, low first</option>
      <option value="row">By row number</option>
    </select>
  );
  return (
    <TabbedPanel
      value={tab}
      segments={segments}
      onChange={(value) => useView.setState({ tab: value })}
      tools={tab === 'lassoed' && lassoed.length > 0 && <PinButtons rows={lassoed} />}
      aside={orderChoice}
    >
      {rows[tab].length > 0 ? (
        <Rows key={`${tab} ${order}`} rows={rows[tab]} />
      ) : (
        <p className="placeholder">
          {whyEmpty(tab, kept !== null, lasso !== null, filter !== null)}
        </p>
      )}
    </TabbedPanel>
  );
}
