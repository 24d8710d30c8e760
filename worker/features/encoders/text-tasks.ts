import type { Device } from '../../compute/device.ts';
import { defineTask } from '../../compute/task.ts';
import { pixelFeeds, tokenFeeds } from './feeds.ts';
import { Network } from './network.ts';
import type { PictureSettings } from './picture-settings.ts';
import { poolTokens, unitVector } from './pooling.ts';
import { inPasses } from './runner.ts';
import type { TextSettings } from './text-settings.ts';
import { loadTokeniser } from './tokeniser.ts';

const OUTPUTS = ['sentence_embedding', 'text_embeds', 'token_embeddings', 'last_hidden_state'];

export interface TextModel extends TextSettings {
  /** The other side. A model that holds both runs only when it is given a picture too. */
  pictures: PictureSettings | undefined;
}

/** What only the loaded model can tell. */
export interface TextShape {
  width: number;
  fixedRows: number | undefined;
  fixedLength: number | undefined;
  /** Whether it takes an attention mask, without which padding could change a vector. */
  masked: boolean;
}

async function embedTokens(
  device: Device,
  settings: TextModel,
  texts: number[][],
): Promise<Float32Array[]> {
  const network = await Network.load(settings.model);
  const feeds = tokenFeeds(network, texts, (await loadTokeniser(settings)).padding);
  if (settings.pictures && network.takes('pixel_values')) {
    Object.assign(feeds, pixelFeeds(network, [], settings.pictures));
  }
  const { data, shape } = await network.run(device, feeds, OUTPUTS);
  const stride = data.length / shape[0];
  return texts.map(({ length }, row) => {
    const own = data.subarray(row * stride, (row + 1) * stride);
    if (shape.length !== 3) return unitVector(own);
    return unitVector(poolTokens(own.subarray(0, length * shape[2]), shape[2], settings.pooling));
  });
}

export const probeText = defineTask<TextModel, TextShape>(
  import.meta.url,
  'probeText',
  async (settings, { device }) => {
    const network = await Network.load(settings.model);
    network.require('input_ids');
    const ids = (await loadTokeniser(settings)).encode('a', settings.mostTokens);
    return {
      width: (await embedTokens(device, settings, [ids]))[0].length,
      fixedRows: network.fixedLength('input_ids', 0),
      fixedLength: network.fixedLength('input_ids', 1),
      masked: network.takes('attention_mask'),
    };
  },
);

export const tokenise = defineTask<
  { settings: TextSettings; texts: (string | null)[]; mostTokens: number },
  number[][]
>(import.meta.url, 'tokenise', async ({ settings, texts, mostTokens }) => {
  const tokeniser = await loadTokeniser(settings);
  return texts.map((text) => (text?.trim() ? tokeniser.encode(text, mostTokens) : []));
});

export const embedTextBatch = defineTask<{ settings: TextModel; ids: number[][] }, Float32Array[]>(
  import.meta.url,
  'embedTextBatch',
  ({ settings, ids }, { device }) =>
    inPasses(settings.model, ids, (some) => embedTokens(device, settings, some)),
);
