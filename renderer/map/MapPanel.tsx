import { Hand, Lasso, Maximize } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { useActions } from '../state/commands/actions.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { moveCamera } from '../state/view/camera.ts';
import { layOut, useLayout } from '../state/view/layout.ts';
import { useScore } from '../state/view/masks.ts';
import { useView } from '../state/view/view.ts';
import { ActionButton } from '../ui/ActionButton.tsx';
import { useJob } from '../ui/JobProgress.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { Legend } from './Legend.tsx';
import type { MapProps } from './MapSurface.tsx';
import { MapView } from './MapView.tsx';
import { useColourBy } from './use-marks.ts';

const layoutTitles = { features: 'The two features as they are', pca: 'PCA', umap: 'UMAP' };

function LayoutStatus(): ReactElement | null {
  const [{ layout, settled }, job] = [useLayout(), useJob('layout')];
  const finish = {
    title: 'Finish the layout',
    disabled: settled || job !== undefined,
    run: () => void layOut(),
  };
  useActions([finish]);
  if (!layout) return null;
  return (
    <span className="row map-status small muted" data-testid="layout-status">
      <span className="clipped">
        {layoutTitles[layout.kind]}
        {job && (layout.kind === 'pca' ? ', while UMAP is prepared' : ', settling')}
      </span>
      {!finish.disabled && (
        <button className="link" onClick={finish.run}>
          {finish.title}
        </button>
      )}
    </span>
  );
}

/** A screen's own map, with its tools and legend. */
export function MapPanel(map: Pick<MapProps, 'picked' | 'names' | 'labels'>): ReactElement {
  const [colourBy, score, { classes }] = [useColourBy(), useScore(), useSummary()];
  const [tool, setTool] = useState<'pan' | 'lasso'>('pan');
  const { names } = map;
  return (
    <MapView {...map} title="Map" lassoing={tool === 'lasso'}>
      <div className="row map-bar">
        <Segmented
          label="Colour by"
          inPalette
          value={colourBy}
          onChange={(value) => useView.setState({ colourBy: value })}
          segments={[
            { value: 'class', content: 'Class', disabled: classes.length === 0 },
            { value: 'score', content: 'Score', disabled: !score },
            { value: 'kept', content: names[1] === 'Dropped' ? 'Kept / dropped' : names[0] },
          ]}
        />
        <span className="spacer" />
        <LayoutStatus />
        <Segmented
          label="Tool"
          value={tool}
          onChange={setTool}
          segments={[
            { value: 'pan', content: <Hand />, title: 'Pan' },
            { value: 'lasso', content: <Lasso />, title: 'Lasso (or hold Shift)' },
          ]}
        />
        <ActionButton
          icon={<Maximize />}
          action={{ title: 'Show the whole map', run: () => moveCamera(null) }}
        />
      </div>
      <Legend names={names} />
    </MapView>
  );
}
