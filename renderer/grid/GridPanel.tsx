import { useMemo, type ReactElement } from 'react';
import { formatCount } from '../../protocol/words.ts';
import { PinButtons } from '../method/PinButtons.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { useFunnel } from '../state/screens/funnel.ts';
import { useRun } from '../state/screens/run.ts';
import { useChosenStep } from '../state/screens/steps.ts';
import { useFilter, useKept, useLassoedRows, usePinSides, useScore } from '../state/view/masks.ts';
import { useStepRows } from '../state/view/step-rows.ts';
import { useView, type GridOrder, type GridTab } from '../state/view/view.ts';
import { ViewToStep } from '../steps/ViewToStep.tsx';
import { orderRows, rowsWhere } from './order.ts';
import { Rows } from './Rows.tsx';
import { TabbedPanel } from './TabbedPanel.tsx';

const titles: Record<GridTab, string> = {
  step: 'This step',
  kept: 'Kept',
  dropped: 'Dropped',
  lassoed: 'Lassoed',
  pinned: 'Pinned',
};

/** `selected` says whether the tab's rows have been chosen yet, by the method or by the step. */
function whyEmpty(tab: GridTab, selected: boolean, lassoed: boolean, filtered: boolean): string {
  if (tab === 'step' && !selected) return 'Rows appear here once the step has checked them.';
  if (tab === 'step')
    return `This step changes no row${filtered ? ' that passes the filters' : ''}.`;
  if (tab === 'lassoed' && !lassoed) return 'Hold Shift and drag on the map to lasso rows.';
  if (tab !== 'lassoed' && tab !== 'pinned' && !selected)
    return 'Rows appear here once the method has run.';
  return filtered ? `No ${tab} row passes the filters.` : `No row is ${tab}.`;
}

export function GridPanel(): ReactElement {
  const { rowCount, training } = useSummary();
  const [kept, filter, score] = [useKept(), useFilter('lasso'), useScore()];
  const [step, ofStep] = [useChosenStep(), useStepRows()];
  const tab = useView((view) => (view.tab === 'step' && step === null ? 'kept' : view.tab));
  const order = useView(({ orders }) => (tab === 'step' ? 'row' : (orders[tab] ?? 'row')));
  const lasso = useView((view) => view.lasso);
  const [answered, isSettled] = [
    useRun((run) => run.answered),
    useFunnel(({ settled }) => settled > (step ?? 0)),
  ];
  const [lassoed, sides] = [useLassoedRows(), usePinSides()];
  const pinned = useMemo(() => (sides.some(Boolean) ? sides.map(Math.sign) : null), [sides]);
  const ordered = useMemo(() => {
    const all = orderRows(rowCount, score?.values, order);
    return training ? rowsWhere(all, null, training, 1) : all;
  }, [rowCount, training, score, order]);
  const rows = useMemo(
    () => ({
      step: rowsWhere(ordered, filter, ofStep, 1),
      kept: rowsWhere(ordered, filter, kept, 1),
      dropped: rowsWhere(ordered, filter, kept, 0),
      lassoed: rowsWhere(ordered, filter, lasso, 1),
      pinned: rowsWhere(ordered, filter, pinned, 1),
    }),
    [ordered, filter, ofStep, kept, lasso, pinned],
  );

  const [isOfStep, isOfMethod] = [tab === 'step', tab === 'kept' || tab === 'dropped'];
  const countOf = (value: GridTab): string => {
    const isKnown = value === 'step' ? ofStep : (value !== 'kept' && value !== 'dropped') || kept;
    return isKnown ? formatCount(rows[value].length) : '–';
  };
  const segments = (Object.keys(titles) as GridTab[])
    .filter((value) => value !== 'pinned' || pinned || tab === value)
    .filter((value) => value !== 'step' || step !== null)
    // A step's tab takes the room of an empty lasso's.
    .filter((value) => value !== 'lassoed' || step === null || lasso || tab === value)
    .map((value) => ({
      value,
      content: (
        <>
          {titles[value]} <span className="muted numeric">{countOf(value)}</span>
        </>
      ),
    }));
  const orderChoice = score && !isOfStep && (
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
      tools={
        <>
          {tab === 'lassoed' && lassoed.length > 0 && <PinButtons rows={lassoed} />}
          <ViewToStep />
        </>
      }
      aside={orderChoice}
    >
      {rows[tab].length > 0 ? (
        <div className="grid-rows" aria-busy={isOfStep ? !isSettled : isOfMethod && !answered}>
          <Rows
            key={`${tab} ${order} ${isOfStep && step}`}
            rows={rows[tab]}
            hasReasons={isOfStep || tab === 'dropped'}
            hidesScore={isOfStep}
          />
        </div>
      ) : (
        <p className="placeholder">
          {whyEmpty(tab, (isOfStep ? ofStep : kept) !== null, lasso !== null, filter !== null)}
        </p>
      )}
    </TabbedPanel>
  );
}
