/** Pretrained language models that run on this machine. */
import type { EncoderOffer } from '../dataset/encoders.ts';

/** The parameters by which a method takes its token signals from them. */
export const MODEL = 'model';
export const REFERENCE_MODEL = 'referenceModel';

/** Each name is an offer's id, a Hugging Face id or a folder. */
export interface ChosenModels {
  model: string;
  /** A better model with the same tokenizer. */
  referenceModel?: string;
}

/** A language model that Winnow can download, if the curator asks. */
export interface LanguageModelOffer extends Omit<EncoderOffer, 'embeds'> {
  /** The id of the offer that can be its reference model. */
  reference?: string;
  /** An estimate of the time that this machine takes to score every row of the dataset. */
  seconds: number;
}

export interface LanguageModelOffers {
  /** The recommended one is first. */
  offers: LanguageModelOffer[];
  /** Those of the request's `chosen` names that a download would bring. */
  missing: string[];
  /** Why no model can be run here, or none downloaded, as sentences. */
  cannotRun?: string;
  cannotDownload?: string;
}

/** With the names under which the models always mean the same weights. */
export interface ModelScoring extends ChosenModels {
  /** The rows that have scores, and those of them that an earlier run had scored. */
  scored: number;
  resumed: number;
  warnings: string[];
}
