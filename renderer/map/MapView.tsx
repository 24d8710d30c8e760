import type { ReactElement, ReactNode } from 'react';
import { layOut, useLayout } from '../state/view/layout.ts';
import { useJob } from '../ui/JobProgress.tsx';
import './map.css';
import { MapSurface, type MapProps } from './MapSurface.tsx';

function NoLayout(): ReactElement {
  if (useJob('layout')) return <p className="placeholder">Laying out the map…</p>;
  return (
    <div className="placeholder">
      The map has not been laid out.
      <button className="button" onClick={() => void layOut()}>
        Lay out the map
      </button>
    </div>
  );
}

/** A map, or the way to get one, under whatever floats on it. */
export function MapView({ children, ...map }: MapProps & { children: ReactNode }): ReactElement {
  const layout = useLayout((state) => state.layout);
  return (
    <section className="plot map" aria-label={map.title}>
      {layout ? <MapSurface {...map} layout={layout} /> : <NoLayout />}
      {children}
    </section>
  );
}
