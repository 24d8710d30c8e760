/** What the chosen language models lack, and what choosing some would take. */
import {
  MODEL,
  REFERENCE_MODEL,
  type ChosenModels,
  type LanguageModelOffer,
  type LanguageModelOffers,
} from '../../protocol/methods/language-models.ts';
import type { MethodInfo } from '../../protocol/methods/method.ts';
import { describeDownload, describeEstimate } from '../opening/encoder-plan.ts';

type Method = Pick<MethodInfo, 'title' | 'parameters'>;

export function namesOf({ model, referenceModel }: Partial<ChosenModels>): string[] {
  return [model, referenceModel].flatMap((name) => name || []);
}

export function offerFor(
  offered: LanguageModelOffers | null,
  name?: string,
): LanguageModelOffer | undefined {
  return offered?.offers.find(({ id }) => id === name);
}

/** By its look alone. The engine also takes such a name for a folder, if there is one. */
function isHubId(name: string): boolean {
  return /^(https:\/\/[\w.]+\/)?\w[\w.-]*\/[\w.@-]+\/?$/.test(name);
}

/** A Hugging Face id loses its commit, and a folder its parents. */
export function titleOf(offered: LanguageModelOffers | null, name: string): string {
  const short = name.replace(isHubId(name) ? /@[\da-f]{40}$/ : /^.*[/\\](?=.)/, '');
  return offerFor(offered, name)?.title ?? short;
}

export function needingReference(methods: Method[]): Method | undefined {
  return methods.find(({ parameters }) => REFERENCE_MODEL in parameters);
}

/** The model, with the reference that suits it if one of the methods has a use for that. */
export function suggestedModels(
  offered: LanguageModelOffers | null,
  model: string,
  methods: Method[],
): ChosenModels {
  return {
    model,
    referenceModel: needingReference(methods) && offerFor(offered, model)?.reference,
  };
}

/** Why some methods cannot run on the chosen models. */
export interface Shortfall {
  message: string;
  /** With these they could. Left out where only the curator can name a reference model. */
  remedy?: ChosenModels;
}

export function shortfallOf(
  offered: LanguageModelOffers | null,
  { model, referenceModel }: Partial<ChosenModels>,
  methods: Method[],
): Shortfall | undefined {
  if (!model || !methods.some(({ parameters }) => MODEL in parameters)) return undefined;
  const paired = needingReference(methods);
  if (paired && !referenceModel) {
    const remedy = suggestedModels(offered, model, methods);
    return {
      message: `${paired.title} also needs a reference model: a better one with the same tokenizer.`,
      remedy: remedy.referenceModel ? remedy : undefined,
    };
  }
  const remedy = { model, referenceModel: paired && referenceModel };
  const missing = namesOf(remedy).filter((name) => offered?.missing.includes(name));
  if (missing.length === 0) return undefined;
  const titles = missing.map((name) => titleOf(offered, name)).join(' and ');
  return { message: `${titles} ${missing[1] ? 'are' : 'is'} not on this computer.`, remedy };
}

export interface ModelPlan {
  /** Why the models cannot be had. */
  problem?: string;
  /** What will be downloaded, and how long scoring will take, as sentences. */
  consequence: string;
  action: string;
}

/** The models that are `inUse` are known to be here, unless they are missing. */
export function modelPlan(
  offered: LanguageModelOffers,
  wanted: ChosenModels,
  inUse: Partial<ChosenModels>,
): ModelPlan {
  const names = namesOf(wanted);
  const offers = names.flatMap((name) => offerFor(offered, name) ?? []);
  const fetched = offers.filter(({ installed }) => !installed);
  const isHere = (name: string): boolean =>
    namesOf(inUse).includes(name) && !offered.missing.includes(name);
  const ids = names.filter((name) => isHubId(name) && !isHere(name));
  const seconds = offers.reduce((sum, offer) => sum + offer.seconds, 0);
  const [{ host }] = offered.offers;
  const sentences = [
    fetched.length > 0 && describeDownload(fetched),
    ids.length > 0 &&
      `Downloads ${ids.map((name) => titleOf(offered, name)).join(' and ')} from ${host}, once.`,
    offers.length === names.length &&
      `Scoring takes ${describeEstimate(seconds)} on this computer.`,
  ];
  // An id that has just been typed may be in the cache, which only the engine knows.
  const mustFetch = fetched.length > 0 || ids.some((name) => offered.missing.includes(name));
  return {
    problem: offered.cannotRun ?? (mustFetch ? offered.cannotDownload : undefined),
    consequence: sentences.filter(Boolean).join(' '),
    action: fetched.length + ids.length > 0 ? 'Download and score' : 'Score the rows',
  };
}
