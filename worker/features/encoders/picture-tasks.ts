import type { Device } from '../../compute/device.ts';
import { defineTask } from '../../compute/task.ts';
import { pixelFeeds, tokenFeeds } from './feeds.ts';
import { Network } from './network.ts';
import type { PictureSettings } from './picture-settings.ts';
import { unitVector } from './pooling.ts';
import { inPasses } from './runner.ts';

/** What only the loaded model can tell. */
export interface PictureShape {
  width: number;
  fixedRows: number | undefined;
}

async function embedCrops(
  device: Device,
  settings: PictureSettings,
  crops: Uint8Array[],
): Promise<Float32Array[]> {
  const network = await Network.load(settings.model);
  // A model that holds both sides runs only when it is given a text too.
  const feeds = { ...tokenFeeds(network, [[0]], 0), ...pixelFeeds(network, crops, settings) };
  const { data, shape } = await network.run(device, feeds, settings.outputs);
  const stride = data.length / shape[0];
  // Of a vector for each token, the first is the class token's.
  const width = shape.length === 3 ? shape[2] : stride;
  return crops.map((_, row) => unitVector(data.subarray(row * stride, row * stride + width)));
}

export const probePictures = defineTask<PictureSettings, PictureShape>(
  import.meta.url,
  'probePictures',
  async (settings, { device }) => {
    const network = await Network.load(settings.model);
    network.require('pixel_values');
    const black = new Uint8Array(3 * settings.crop.width * settings.crop.height);
    return {
      width: (await embedCrops(device, settings, [black]))[0].length,
      fixedRows: network.fixedLength('pixel_values', 0),
    };
  },
);

export const embedPictureBatch = defineTask<
  { settings: PictureSettings; crops: Uint8Array[] },
  Float32Array[]
>(import.meta.url, 'embedPictureBatch', ({ settings, crops }, { device }) =>
  inPasses(settings.model, crops, (some) => embedCrops(device, settings, some)),
);
