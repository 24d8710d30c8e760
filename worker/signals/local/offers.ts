import type {
  LanguageModelOffer,
  LanguageModelOffers,
} from '../../../protocol/methods/language-models.ts';
import type { Corpus } from '../../dataset/corpus/corpus.ts';
import { findSnapshot } from '../../features/encoders/hub/cache.ts';
import { hubHost, offlineVariable } from '../../features/encoders/hub/settings.ts';
import { runtimeProblem } from '../../features/encoders/runtime.ts';
import { spreadOver } from '../../features/samples.ts';
import { hubLanguageModel, languageModels } from './catalogue.ts';

const SAMPLED_ROWS = 200;
/** What a chat template adds to each turn, and to a conversation as its system prompt. */
const TEMPLATE_TOKENS = { turn: 5, row: 20 };
/** These vocabularies have a token for most English words, and about one for any other character. */
const TOKEN = /[a-z]{1,10}|\S|\n/gi;
/** Loading a model takes about as long as scoring so many tokens. */
const LOADING_TOKENS = 1500;
/** A whole model's time, over that of its matrix products at the probe's rate. */
const OVERHEAD = 1.1;

function estimatedTokens(texts: string[]): number {
  const added = texts.length > 1 ? TEMPLATE_TOKENS.row + TEMPLATE_TOKENS.turn * texts.length : 0;
  return added + (texts.join(' ').match(TOKEN)?.length ?? 0);
}

/** Looks only at the disk. */
export function listLanguageModels(): Omit<LanguageModelOffer, 'seconds'>[] {
  return languageModels.map((entry) => {
    const { repository, revision, files, weights, ...offer } = entry;
    const installed = findSnapshot({ repository, revision, fast: false, entry }) !== undefined;
    return { ...offer, host: hubHost(), installed };
  });
}

function isMissing(name: string): boolean {
  const model = hubLanguageModel(name);
  return model !== undefined && findSnapshot(model) === undefined;
}

/** It asks no server. */
export async function offerLanguageModels(
  corpus: Corpus,
  threads: number,
  chosen: string[] = [],
): Promise<LanguageModelOffers> {
  const [cannotRun, offline] = [await runtimeProblem('language models'), offlineVariable()];
  const { estimatedSeconds } = await import('../../features/encoders/estimate.ts');
  const tokens = spreadOver(corpus.rowCount, SAMPLED_ROWS).map(
    (row) => estimatedTokens(corpus.texts(row)) + LOADING_TOKENS / corpus.rowCount,
  );
  const offers = listLanguageModels().map((offer, at) => {
    const operations = tokens.map((each) => OVERHEAD * 2e6 * languageModels[at].weights * each);
    const seconds = cannotRun ? 0 : estimatedSeconds(operations, corpus.rowCount, threads, false);
    return { ...offer, seconds };
  });
  const cannotDownload =
    offline && `A language model cannot be downloaded while ${offline} is set.`;
  return { offers, missing: chosen.filter(isMissing), cannotRun, cannotDownload };
}
