import { ChartScatter } from 'lucide-react';
import type { ReactElement } from 'react';
import { MapPanel, type PanelProps } from '../map/MapPanel.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { useRecording } from '../state/screens/signal-sources.ts';
import { showCartography, useCartography } from '../state/view/cartography.ts';
import { ActionButton } from '../ui/ActionButton.tsx';
import { ErrorBoundary } from '../ui/ErrorBoundary.tsx';
import './cartography.css';
import { CartographyPanel } from './CartographyPanel.tsx';

/** The map, and on request the training dynamics: beside it, or in a narrow window in its place. */
export function MapAndCartography(map: PanelProps): ReactElement {
  const hasRecording = useRecording(({ read }) => read !== null);
  const { classes, values } = useSummary();
  // The plot is of the probability of each row's one class.
  const isOffered = !values && (classes.length > 1 || hasRecording);
  const isShown = useCartography((state) => state.isShown) && isOffered;
  const show = {
    title: 'Show the training dynamics',
    keys: ['T'],
    run: () => showCartography(true),
  };
  return (
    <div className="map-and-cartography">
      <MapPanel {...map}>
        {isOffered && !isShown && <ActionButton icon={<ChartScatter />} action={show} />}
      </MapPanel>
      {isShown && (
        <ErrorBoundary>
          <CartographyPanel {...map} />
        </ErrorBoundary>
      )}
    </div>
  );
}
