import type { Preview } from '../../protocol/dataset/dataset.ts';
import { FAST, type EncoderOffer } from '../../protocol/dataset/encoders.ts';
import { formatCount } from '../../protocol/words.ts';

/** Up to this long, the dataset opens with the encoder, and not first with built-in features. */
const MOST_WAITED_SECONDS = 3;

/** What the confirmation's encoder is set to. */
export interface EncoderChoice {
  ticked: boolean;
  /** Undefined for the recommended one, which changes with the columns. */
  name?: string;
  /** The encoder that the dataset or its project has already. */
  inUse?: string;
}

/** What opening the dataset will do about an encoder. */
export interface EncoderPlan {
  name: string;
  /** Undefined for a Hugging Face id or a folder. */
  offer: EncoderOffer | undefined;
  /** Why it cannot be had. */
  problem: string | undefined;
  seconds: number | undefined;
  isUsed: boolean;
  inBackground: boolean;
}

export function encoderPlan(
  { encoders, recommended }: Preview,
  { ticked, name: picked, inUse }: EncoderChoice,
): EncoderPlan | undefined {
  if (!recommended) return undefined;
  const offerFor = (name?: string): EncoderOffer | undefined =>
    encoders.find(({ id }) => name === id || name === id + FAST);
  // After the columns change, the picked encoder may be one for the other kind of content.
  const suits =
    picked !== undefined &&
    (offerFor(picked) || !recommended.unsuited.includes(picked.replace(FAST, '')));
  const name = suits ? picked : recommended.id + FAST;
  const offer = offerFor(name);
  const isKept = name === inUse;
  const mustFetch = offer && !offer.installed && !isKept;
  const problem = recommended.cannotRun ?? (mustFetch ? recommended.cannotDownload : undefined);
  const seconds = offer && !isKept ? recommended.seconds[offer.id] : undefined;
  const isQuick = !mustFetch && (seconds ?? Infinity) <= MOST_WAITED_SECONDS;
  const isUsed = ticked && !problem && name !== '';
  return { name, offer, problem, seconds, isUsed, inBackground: !isKept && !isQuick };
}

export function describeDownload(offers: Omit<EncoderOffer, 'embeds'>[]): string {
  const megabytes = offers.reduce((sum, offer) => sum + offer.megabytes, 0);
  const licences = [...new Set(offers.map(({ licence }) => licence))].join(' and ');
  return `Downloads ${formatCount(megabytes)} MB from ${offers[0].host} (${licences}), once.`;
}

/** As roughly as it is known. */
export function describeEstimate(seconds: number): string {
  if (seconds < 8) return 'a few seconds';
  if (seconds < 55) return `about ${10 * Math.round(seconds / 10)} seconds`;
  if (seconds < 90) return 'about a minute';
  const minutes = Math.round(seconds / 60);
  if (minutes < 90) return `about ${minutes < 15 ? minutes : 5 * Math.round(minutes / 5)} minutes`;
  return `about ${Math.round(minutes / 60)} hours`;
}
