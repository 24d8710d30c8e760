import { useCallback, type ReactElement } from 'react';
import type { Dynamics } from '../../protocol/methods/dynamics.ts';
import type { PanelProps } from '../map/MapPanel.tsx';
import { PointSurface } from '../map/PointSurface.tsx';
import { useMapCaption } from '../map/use-caption.ts';
import { useMarks, type Colouring } from '../map/use-marks.ts';
import { useViewport } from '../map/use-viewport.ts';
import { SavePlot } from '../plots/SavePlot.tsx';
import { useActions } from '../state/commands/actions.ts';
import { useCartography } from '../state/view/cartography.ts';
import { setLasso } from '../state/view/view.ts';
import type { Size } from '../ui/use-size.ts';
import { cartographyDrawing } from './drawing.ts';
import { planeOf, ticksOf, type Plane } from './plane.ts';
import { namesInView, regions, thirdOf, type Region } from './regions.ts';

const WORDS = { title: 'Training dynamics', x: 'Variability', y: 'Confidence' };

interface Props extends PanelProps {
  dynamics: Dynamics;
  colouring: Colouring;
  lassoing: boolean;
}

function describe({ measure, end }: Region): string {
  return `the third of the rows with the ${end} ${measure}`;
}

/** Each row's confidence against its variability, on the map's own surface. */
export function CartographyPlot(props: Props): ReactElement {
  const { dynamics, colouring, picked, names, labels, lassoing } = props;
  const planeAt = useCallback((size: Size) => planeOf(dynamics, size), [dynamics]);
  const viewport = useViewport(useCartography, planeAt, useMarks(colouring, picked, labels));
  const [plane, { transform, size }] = [viewport.world as Plane, viewport.scene];
  const ticks = size.width > 0 ? ticksOf(plane, transform, size) : { x: [], y: [] };
  const note = `The mean and the standard deviation over the epochs of the probability of each row's label, from ${dynamics.source}.`;
  const caption = useMapCaption({ ...WORDS, note }, colouring, picked, names);

  const lasso = ({ measure, end }: Region): void => setLasso(thirdOf(dynamics[measure], end));
  useActions(
    regions.map((region) => ({
      title: `Lasso the rows that are ${region.name.toLowerCase()}`,
      run: () => lasso(region),
    })),
  );
  return (
    <>
      <div className="plane">
        <PointSurface
          label="Confidence against variability of the rows"
          viewport={viewport}
          lassoing={lassoing}
        />
        <svg className="plane-axes numeric" aria-hidden>
          {ticks.x.map(({ at, text }) => (
            <text key={text} x={at} y={size.height + 13} textAnchor="middle">
              {text}
            </text>
          ))}
          {ticks.y.map(({ at, text }) => (
            <text key={text} x={-5} y={at + 4} textAnchor="end">
              {text}
            </text>
          ))}
          <text x={size.width / 2} y={size.height + 27} textAnchor="middle">
            {WORDS.x}
          </text>
          <text transform={`translate(-33 ${size.height / 2}) rotate(-90)`} textAnchor="middle">
            {WORDS.y}
          </text>
        </svg>
        {namesInView(plane, transform, size).map((region) => (
          <button
            key={region.name}
            className="region"
            data-anchor={region.place.anchor}
            style={{ left: region.at.x, top: region.at.y }}
            title={`Lasso ${describe(region)}`}
            onClick={() => lasso(region)}
          >
            {region.name}
          </button>
        ))}
      </div>
      <SavePlot caption={caption} draw={() => cartographyDrawing(viewport, planeAt)} />
    </>
  );
}
