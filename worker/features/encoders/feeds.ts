import type { Feed, Network } from './network.ts';
import type { PictureSettings } from './picture-settings.ts';

type Feeds = Record<string, Feed>;

/** Every input that a text model may declare, padded on the right to the shape that it needs. */
export function tokenFeeds(network: Network, texts: number[][], padding: number): Feeds {
  const rows = network.fixedLength('input_ids', 0) ?? texts.length;
  const length = network.fixedLength('input_ids', 1) ?? Math.max(...texts.map((ids) => ids.length));
  const feed = (valueAt: (ids: number[], position: number) => number): Feed => ({
    values: Int32Array.from({ length: rows * length }, (_, cell) =>
      valueAt(texts[Math.floor(cell / length)] ?? texts[0], cell % length),
    ),
    shape: [rows, length],
  });
  return {
    input_ids: feed((ids, position) => ids[position] ?? padding),
    attention_mask: feed((ids, position) => (position < ids.length ? 1 : 0)),
    token_type_ids: feed(() => 0),
    position_ids: feed((_ids, position) => position),
  };
}

/** Channels first, rescaled and normalised. Without `crops`, one blank picture. */
export function pixelFeeds(
  network: Network,
  crops: Uint8Array[],
  { crop, gains, offsets }: PictureSettings,
): Feeds {
  const rows = network.fixedLength('pixel_values', 0) ?? Math.max(crops.length, 1);
  const area = crop.width * crop.height;
  const values = new Float32Array(rows * 3 * area);
  crops.forEach((bytes, row) => {
    for (let channel = 0; channel < 3; channel++) {
      const plane = (row * 3 + channel) * area;
      for (let pixel = 0; pixel < area; pixel++) {
        values[plane + pixel] = bytes[pixel * 3 + channel] * gains[channel] + offsets[channel];
      }
    }
  });
  return { pixel_values: { values, shape: [rows, 3, crop.height, crop.width] } };
}
