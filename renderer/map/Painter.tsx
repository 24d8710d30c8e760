import { lazy, Suspense, useCallback, useState, type ReactElement } from 'react';
import { launch } from '../engine/launch.ts';
import { RasterPainter } from './RasterPainter.tsx';
import type { Scene } from './scene.ts';

const DeckPainter = lazy(async () => ({
  default: (await import('./DeckPainter.tsx')).DeckPainter,
}));

/** Software WebGL takes seconds over a frame that the raster paints in milliseconds. */
function hasGraphicsCard(): boolean {
  const gl = document
    .createElement('canvas')
    .getContext('webgl2', { failIfMajorPerformanceCaveat: true });
  if (!gl) return false;
  const details = gl.getExtension('WEBGL_debug_renderer_info');
  const renderer = String(gl.getParameter(details?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER));
  gl.getExtension('WEBGL_lose_context')?.loseContext();
  return !/swiftshader|llvmpipe|softpipe|software|basic render/i.test(renderer);
}

function prefersDeck(): boolean {
  const forced = launch.get('painter');
  return forced ? forced === 'deck' : hasGraphicsCard();
}

/** deck.gl where there is a graphics card, and the raster without one or once it fails. */
export function Painter({ scene }: { scene: Scene }): ReactElement {
  const [usesDeck, setUsesDeck] = useState(prefersDeck);
  const fallBack = useCallback(() => setUsesDeck(false), []);
  if (!usesDeck) return <RasterPainter scene={scene} />;
  return (
    <Suspense fallback={<RasterPainter scene={scene} />}>
      <DeckPainter scene={scene} onFailure={fallBack} />
    </Suspense>
  );
}
