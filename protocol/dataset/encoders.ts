/** A pretrained encoder that Winnow can download, if the curator asks. */
export interface EncoderOffer {
  id: string;
  title: string;
  embeds: 'text' | 'image';
  /** The size of the download. */
  megabytes: number;
  licence: string;
  /** Why one might take it over the recommended encoder. */
  merit?: string;
  /** The server that a download would ask, such as "huggingface.co". */
  host: string;
  installed: boolean;
}

/** As an encoder's name: the one that suits the data, in its fast form. */
export const AUTO = 'auto';

/** After an id: run in int8, and at a smaller size on small pictures. */
export const FAST = ':fast';

/** In the message about an encoder that a download would bring. */
export const NOT_DOWNLOADED = 'has not been downloaded';

/** The encoder that suits a dataset, and what using one would take. */
export interface Recommendation {
  id: string;
  /** By id, an estimate of the time that this machine takes to embed every row. */
  seconds: Record<string, number>;
  /** The ids of the encoders for the other kind of content. */
  unsuited: string[];
  /** Why no encoder can be run here, or none downloaded, as sentences. */
  cannotRun?: string;
  cannotDownload?: string;
}

/** Features that have been computed, and wait to be opened. */
export interface Prepared {
  /** The name to open them with, which always means the same weights. */
  encoder: string | undefined;
  /** As in the dataset's summary. */
  features: string;
}

/** What stands for the encoder's name in the phrase for a dataset's features, when it has none. */
export function builtInFeatures(embeds: EncoderOffer['embeds']): string {
  return `built-in ${embeds === 'text' ? 'text' : 'picture'} features`;
}
