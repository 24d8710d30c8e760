import { useLayoutEffect, useMemo, useRef, type ReactElement } from 'react';
import { rasterise } from './raster.ts';
import type { Scene } from './scene.ts';

/** Draws on the processor, straight into a 2-D canvas. It needs no WebGL. */
export function RasterPainter({ scene }: { scene: Scene }): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const density = Math.min(2, devicePixelRatio);
  const [width, height] = [scene.size.width, scene.size.height].map((side) =>
    Math.ceil(side * density),
  );
  const image = useMemo(() => new ImageData(width, height), [width, height]);
  useLayoutEffect(() => {
    rasterise(new Uint8Array(image.data.buffer), image.width, density, scene);
    canvas.current?.getContext('2d')?.putImageData(image, 0, 0);
  }, [image, density, scene]);
  return <canvas ref={canvas} width={width} height={height} data-painter="raster" />;
}
