import { useCallback, useMemo, type ReactElement } from 'react';
import type { Layout } from '../../protocol/methods/results.ts';
import { SavePlot } from '../plots/SavePlot.tsx';
import { useCamera } from '../state/view/camera.ts';
import type { Mask } from '../state/view/masks.ts';
import { worldOf } from './camera.ts';
import { mapDrawing } from './drawing.ts';
import { PointSurface } from './PointSurface.tsx';
import { layoutAxes, useMapCaption, type SideNames } from './use-caption.ts';
import { useColouring, useMarks } from './use-marks.ts';
import { useViewport } from './use-viewport.ts';

export interface MapProps {
  /** What a saved picture of it is called. */
  title: string;
  /** The rows to show vivid. */
  picked: Mask;
  names: SideNames;
  /** In place of the dataset's own. */
  labels?: Int32Array;
  lassoing?: boolean;
}

/** The rows where a layout puts them. */
export function MapSurface(props: MapProps & { layout: Layout }): ReactElement {
  const { title, layout, picked, names, labels, lassoing } = props;
  const [world, colouring] = [useMemo(() => worldOf(layout), [layout]), useColouring()];
  const worldAt = useCallback(() => world, [world]);
  const viewport = useViewport(useCamera, worldAt, useMarks(colouring, picked, labels));
  const caption = useMapCaption({ title, ...layoutAxes[layout.kind] }, colouring, picked, names);
  return (
    <>
      <PointSurface label="Map of the rows" viewport={viewport} lassoing={lassoing} />
      <SavePlot caption={caption} draw={() => mapDrawing(viewport.scene)} />
    </>
  );
}
