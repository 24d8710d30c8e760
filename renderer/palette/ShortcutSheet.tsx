import type { ReactElement, ReactNode } from 'react';
import type { DatasetSummary } from '../../protocol/dataset/dataset.ts';
import { mapKeys } from '../map/steering.ts';
import { useOfferedActions, type Action } from '../state/commands/actions.ts';
import { hidePalette } from '../state/commands/palette.ts';
import { useDataset } from '../state/dataset/dataset.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { Keys } from '../ui/Keys.tsx';
import { sliderKeys } from '../ui/slider.ts';

type Line = [does: string, how: ReactNode];

const filtering: Record<string, Line> = {
  regression: ['Filter by value', 'Click a range under Values'],
  'multi-label': ['Filter by label', 'Click it in the legend'],
};

const gesturesOf = (summary: DatasetSummary | undefined): Line[] => [
  ['Open files or a folder', 'Drop them anywhere'],
  ...(summary?.values ? [] : [['Attach a training run', 'Drop its folder'] satisfies Line]),
  ['Pan the map', 'Drag'],
  ['Zoom the map', 'Wheel, or pinch'],
  ['Lasso rows', 'Shift + drag'],
  ['Preview a row', 'Point at it'],
  ['Show a row in full', 'Click it'],
  filtering[summary?.task ?? ''] ?? ['Filter by class', 'Click it in the legend'],
  ['Filter by score', 'Drag on the histogram'],
  ['Move a radius or window', 'Drag it'],
  ['Save a plot', 'Point, then PNG or SVG'],
];

function linesOf(keyed: Pick<Action, 'title' | 'keys'>[]): Line[] {
  return keyed.flatMap(({ title, keys }): Line[] => (keys ? [[title, <Keys keys={keys} />]] : []));
}

function Block({ title, lines }: { title: string; lines: Line[] }): ReactElement | null {
  if (lines.length === 0) return null;
  return (
    <section aria-label={title}>
      <h2>{title}</h2>
      <dl>
        {lines.map(([does, how], at) => (
          <div key={at} className="row">
            <dt className="clipped spacer">{does}</dt>
            <dd className="row muted">{how}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

/** The keys come from the very tables that answer them. */
export function ShortcutSheet(): ReactElement {
  const [actions, summary] = [useOfferedActions(), useDataset(({ open }) => open?.summary)];
  const groups = [...new Set(actions.map(({ group }) => group))];
  const footer = (
    <>
      <span className="muted spacer">Each screen lists its own keys here while it shows.</span>
      <button className="button primary" onClick={hidePalette}>
        Close
      </button>
    </>
  );
  return (
    <Dialog title="Keys and gestures" width={1000} footer={footer} onClose={hidePalette}>
      <div className="shortcuts" tabIndex={0}>
        <div>
          {groups.map((group) => (
            <Block
              key={group}
              title={group}
              lines={linesOf(actions.filter((action) => action.group === group))}
            />
          ))}
          <Block title="On the map" lines={linesOf(mapKeys)} />
          <Block title="On a radius, window or divider" lines={linesOf(sliderKeys)} />
          <Block title="With the pointer" lines={gesturesOf(summary)} />
        </div>
      </div>
    </Dialog>
  );
}
