import { circleOf, framed, svg, type Drawing } from '../plots/svg.ts';
import type { Theme } from '../state/view/theme.ts';
import { discsOf, type SphereLook } from './discs.ts';

const ACROSS = 5;
const SIZE = { width: 110, height: 100 };
const SCALE = 1.4;
const GAP = 8;

/** Several spheres in a grid, told apart by their colours. */
export function overviewDrawing(spheres: Omit<SphereLook, 'size'>[], theme: Theme): Drawing {
  const [cellWidth, cellHeight] = [SCALE * SIZE.width + GAP, SCALE * SIZE.height + GAP];
  const cells = spheres.map((sphere, at) => {
    const discs = discsOf({ ...sphere, size: SIZE }, theme);
    const place = `${cellWidth * (at % ACROSS)} ${cellHeight * Math.floor(at / ACROSS)}`;
    return svg('g', { transform: `translate(${place})` }, [
      framed(SIZE, SCALE, discs.map(circleOf)).content,
    ]);
  });
  return {
    content: svg('g', {}, cells),
    width: ACROSS * cellWidth - GAP,
    height: Math.ceil(spheres.length / ACROSS) * cellHeight - GAP,
  };
}
