import { viewStore } from '../dataset/dataset-store.ts';

/** The middle of the view, in lengths of the layout's longer side, and a zoom where 1 shows all. */
export interface Camera {
  x: number;
  y: number;
  zoom: number;
}

/** One camera for every map. Null shows everything. */
export const useCamera = viewStore<{ camera: Camera | null }>(() => ({ camera: null }));

export function moveCamera(camera: Camera | null): void {
  useCamera.setState({ camera });
}
