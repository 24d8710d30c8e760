import type { Scene } from './scene.ts';

interface Stamp {
  reach: number;
  /** For each pixel of a smooth-edged disc: its offset in bytes, and its cover from 0 to 256. */
  offsets: Int32Array;
  covers: Int32Array;
}

function stampOf(radius: number, width: number): Stamp {
  const reach = Math.ceil(radius - 0.5);
  const [offsets, covers]: number[][] = [[], []];
  for (let y = -reach; y <= reach; y++) {
    for (let x = -reach; x <= reach; x++) {
      const cover = Math.min(1, radius + 0.5 - Math.hypot(x, y));
      if (cover < 0.08) continue;
      offsets.push(4 * (y * width + x));
      covers.push(256 * cover);
    }
  }
  return { reach, offsets: Int32Array.from(offsets), covers: Int32Array.from(covers) };
}

/** Paints the scene into RGBA `pixels`, at `density` pixels to a CSS pixel. */
export function rasterise(pixels: Uint8Array, width: number, density: number, scene: Scene): void {
  const { xy, marks, radii, ground } = scene;
  const { order, colours, firstVivid } = marks;
  const height = pixels.length / 4 / width;
  new Uint32Array(pixels.buffer).fill(new Uint32Array(Uint8Array.of(...ground, 255).buffer)[0]);
  const scale = scene.transform.scale * density;
  const [left, top] = [scene.transform.x * density, scene.transform.y * density];

  const paint = (from: number, to: number, radius: number): void => {
    const { reach, offsets, covers } = stampOf(radius * density, width);
    for (let at = from; at < to; at++) {
      const row = order[at];
      const x = xy[2 * row] * scale + left;
      const y = xy[2 * row + 1] * scale + top;
      // Written so that NaN, an unusable row's place, fails too.
      if (!(x >= reach && x < width - reach && y >= reach && y < height - reach)) continue;
      const centre = 4 * ((y | 0) * width + (x | 0));
      const red = colours[4 * row];
      const green = colours[4 * row + 1];
      const blue = colours[4 * row + 2];
      for (let cell = 0; cell < offsets.length; cell++) {
        const pixel = centre + offsets[cell];
        const opacity = (covers[cell] * colours[4 * row + 3]) >> 8;
        pixels[pixel] += ((red - pixels[pixel]) * opacity + 128) >> 8;
        pixels[pixel + 1] += ((green - pixels[pixel + 1]) * opacity + 128) >> 8;
        pixels[pixel + 2] += ((blue - pixels[pixel + 2]) * opacity + 128) >> 8;
      }
    }
  };
  paint(0, firstVivid, radii.faint);
  paint(firstVivid, order.length, radii.vivid);
}
