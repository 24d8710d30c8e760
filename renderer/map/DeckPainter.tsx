import { Deck, OrthographicView } from '@deck.gl/core';
import { ScatterplotLayer } from '@deck.gl/layers';
import { useEffect, useMemo, useRef, type ReactElement } from 'react';
import type { Scene } from './scene.ts';

type PointData = NonNullable<ScatterplotLayer['props']['data']>;

/** Binary attributes for some rows, in drawing order. Rows without a place are left out. */
function pointData(xy: Float32Array, colours: Uint8Array, rows: Int32Array): PointData {
  const placed = rows.filter((row) => !Number.isNaN(xy[2 * row]));
  const positions = new Float32Array(2 * placed.length);
  const fills = new Uint8Array(4 * placed.length);
  const [packedFills, packedColours] = [fills, colours].map(
    ({ buffer }) => new Uint32Array(buffer),
  );
  placed.forEach((row, at) => {
    positions[2 * at] = xy[2 * row];
    positions[2 * at + 1] = xy[2 * row + 1];
    packedFills[at] = packedColours[row];
  });
  const getFillColor = { value: fills, size: 4, normalized: true };
  return {
    length: placed.length,
    attributes: { getPosition: { value: positions, size: 2 }, getFillColor },
  };
}

/** Draws on the graphics card. The map moves its own camera, so deck.gl takes no input. */
export function DeckPainter({
  scene,
  onFailure,
}: {
  scene: Scene;
  onFailure(): void;
}): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const deck = useRef<Deck<OrthographicView>>(null);
  const { xy, marks, radii, transform, size } = scene;

  useEffect(() => {
    const element = canvas.current as HTMLCanvasElement;
    element.addEventListener('webglcontextlost', onFailure);
    deck.current = new Deck({
      canvas: element,
      views: new OrthographicView(),
      controller: false,
      onError: onFailure,
    });
    return () => {
      element.removeEventListener('webglcontextlost', onFailure);
      deck.current?.finalize();
    };
  }, [onFailure]);

  const data = useMemo(
    () => ({
      faint: pointData(xy, marks.colours, marks.order.subarray(0, marks.firstVivid)),
      vivid: pointData(xy, marks.colours, marks.order.subarray(marks.firstVivid)),
    }),
    [xy, marks],
  );
  useEffect(() => {
    const { scale, x, y } = transform;
    deck.current?.setProps({
      viewState: {
        target: [(size.width / 2 - x) / scale, (size.height / 2 - y) / scale],
        zoom: Math.log2(scale),
      },
      layers: (['faint', 'vivid'] as const).map(
        (id) =>
          new ScatterplotLayer({
            id,
            data: data[id],
            radiusUnits: 'pixels',
            radiusScale: radii[id],
          }),
      ),
    });
  }, [data, radii, transform, size]);

  return (
    <div className="deck-holder">
      <canvas ref={canvas} data-painter="deck" />
    </div>
  );
}
