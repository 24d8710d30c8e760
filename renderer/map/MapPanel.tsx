import { Hand, Lasso, Maximize } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { moveCamera } from '../state/camera.ts';
import { useSummary } from '../state/dataset.ts';
import { layOut, useLayout } from '../state/layout.ts';
import { useScore, type Mask } from '../state/masks.ts';
import { useView } from '../state/view.ts';
import { useJob } from '../ui/JobProgress.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { Legend } from './Legend.tsx';
import './map.css';
import { MapSurface } from './MapSurface.tsx';
import { useColourBy } from './use-marks.ts';

const layoutTitles = { features: 'The two features as they are', pca: 'PCA', umap: 'UMAP' };

function LayoutStatus(): ReactElement {
  const [{ layout, settled }, job] = [useLayout(), useJob('layout')];
  return (
    <span className="row map-status small muted" data-testid="layout-status">
      {layout && layoutTitles[layout.kind]}
      {job && layout && (layout.kind === 'pca' ? ', while UMAP is prepared' : ', settling')}
      {!job && !settled && (
        <button className="link" onClick={() => void layOut()}>
          Finish the layout
        </button>
      )}
    </span>
  );
}

interface Props {
  /** The rows to show vivid. */
  picked: Mask;
  /** What the picked rows are called, and the others. */
  names: [string, string];
  /** In place of the dataset's own. */
  labels?: Int32Array;
}

export function MapPanel({ picked, names, labels }: Props): ReactElement {
  const [layout, colourBy, score, { classes }] = [
    useLayout((state) => state.layout),
    useColourBy(),
    useScore(),
    useSummary(),
  ];
  const [tool, setTool] = useState<'pan' | 'lasso'>('pan');
  const layingOut = useJob('layout') !== undefined;
  return (
    <section className="map" aria-label="Map">
      {layout ? (
        <MapSurface layout={layout} kept={picked} labels={labels} lassoing={tool === 'lasso'} />
      ) : (
        <p className="placeholder">
          {layingOut ? 'Laying out the map…' : 'The map has not been laid out.'}
        </p>
      )}
      <div className="row map-bar">
        <Segmented
          label="Colour by"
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
        <button className="button quiet" title="Show everything" onClick={() => moveCamera(null)}>
          <Maximize />
        </button>
      </div>
      <Legend names={names} />
    </section>
  );
}
