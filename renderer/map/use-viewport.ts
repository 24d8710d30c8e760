import { useMemo, useRef, useSyncExternalStore, type RefObject } from 'react';
import type { Camera } from '../state/view/camera.ts';
import { useTheme } from '../state/view/theme.ts';
import { themeColour } from '../ui/colours.ts';
import { useSize, type Size } from '../ui/use-size.ts';
import { HOME, transformOf, type World } from './camera.ts';
import { radiiOf, type Marks } from './marks.ts';
import type { Scene } from './scene.ts';

interface CameraStore {
  getState(): { camera: Camera | null };
  setState(change: { camera: Camera | null }): void;
  subscribe(listener: () => void): () => void;
}

/** Some points as a camera sees them on an element. */
export interface Viewport {
  surface: RefObject<HTMLDivElement | null>;
  store: CameraStore;
  camera: Camera;
  world: World;
  scene: Scene;
}

/** `worldAt` places the points for a surface of some size. */
export function useViewport(
  store: CameraStore,
  worldAt: (size: Size) => World,
  marks: Marks,
): Viewport {
  const surface = useRef<HTMLDivElement>(null);
  const [size, theme] = [useSize(surface), useTheme()];
  const camera = useSyncExternalStore(store.subscribe, () => store.getState().camera) ?? HOME;
  const world = useMemo(() => worldAt(size), [worldAt, size]);
  const scene = useMemo(() => {
    const [transform, radii] = [transformOf(world, camera, size), radiiOf(marks, camera.zoom)];
    return { xy: world.xy, marks, radii, transform, size, ground: themeColour('canvas', theme) };
  }, [world, camera, size, marks, theme]);
  return { surface, store, camera, world, scene };
}
