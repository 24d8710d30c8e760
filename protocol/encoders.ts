/** A pretrained encoder that Winnow can download, if the curator asks. */
export interface EncoderOffer {
  id: string;
  title: string;
  embeds: 'text' | 'image';
  /** The size of the download. */
  megabytes: number;
  licence: string;
  /** The server that a download would ask, such as "huggingface.co". */
  host: string;
  installed: boolean;
}
