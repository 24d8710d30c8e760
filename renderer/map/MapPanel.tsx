import { Maximize } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import { labelWords } from '../labels/label-words.ts';
import { isLabelled } from '../labels/row-labels.ts';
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
import { ToolChoice, type Tool } from './ToolChoice.tsx';
import { useColouring } from './use-marks.ts';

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

export type PanelProps = Pick<MapProps, 'picked' | 'names' | 'labels'>;

/** A screen's own map, with its tools and legend. Its children are more tools. */
export function MapPanel({
  children,
  ...map
}: PanelProps & { children?: ReactNode }): ReactElement {
  const [colouring, score, summary] = [useColouring(), useScore(), useSummary()];
  const [tool, setTool] = useState<Tool>('pan');
  const { names } = map;
  return (
    <MapView {...map} title="Map" lassoing={tool === 'lasso'}>
      <div className="row map-bar">
        <Segmented
          label="Colour by"
          inPalette
          value={colouring.colourBy}
          onChange={(value) => useView.setState({ colourBy: value })}
          segments={[
            {
              value: 'class',
              content: labelWords[summary.task].colour,
              disabled: !isLabelled(summary),
            },
            { value: 'score', content: 'Score', disabled: !score },
            { value: 'kept', content: names[1] === 'Dropped' ? 'Kept / dropped' : names[0] },
          ]}
        />
        <span className="spacer" />
        <LayoutStatus />
        <ToolChoice tool={tool} onChange={setTool} />
        <ActionButton
          icon={<Maximize />}
          action={{ title: 'Show the whole map', run: () => moveCamera(null) }}
        />
        {children}
      </div>
      <Legend names={names} />
    </MapView>
  );
}
