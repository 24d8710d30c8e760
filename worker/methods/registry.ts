import type { MethodInfo } from '../../protocol/method.ts';
import type { Corpus } from '../dataset/corpus.ts';
import { filledClasses, type Pool } from '../features/pool.ts';
import { auto } from './auto/auto.ts';
import { bws } from './bws/bws.ts';
import { ccs } from './ccs/ccs.ts';
import { cops } from './cops/cops.ts';
import { d2 } from './d2/d2.ts';
import { facilityLocation } from './facility-location/facility-location.ts';
import { herding } from './herding/herding.ts';
import { hypercore } from './hypercore/hypercore.ts';
import { influence } from './influence/influence.ts';
import { kcenter } from './kcenter/kcenter.ts';
import { kmeans } from './kmeans/kmeans.ts';
import { lark } from './lark/lark.ts';
import type { Method } from './method.ts';
import { moderate } from './moderate/moderate.ts';
import { pds } from './pds/pds.ts';
import { protras } from './protras/protras.ts';
import { random } from './random/random.ts';
import { aum, el2n, forgetting } from './ranked/ranked.ts';
import { ses } from './ses/ses.ts';
import { sst } from './sst/sst.ts';
import { longest } from './token-baselines/longest.ts';
import { perplexity } from './token-baselines/perplexity.ts';
import { rhoLoss } from './token-baselines/rho-loss.ts';
import { tokentune } from './tokentune/tokentune.ts';
import { withId } from './with-id.ts';

/** In the order that the window lists them. The first that a dataset can serve is its default. */
const registry: Method[] = [
  auto,
  hypercore,
  bws,
  random,
  ses,
  protras,
  cops,
  influence,
  pds,
  facilityLocation,
  kmeans,
  herding,
  kcenter,
  moderate,
  ccs,
  d2,
  el2n,
  forgetting,
  aum,
  lark,
  tokentune,
  sst,
  longest,
  perplexity,
  rhoLoss,
];

export function findMethod(id: string): Method {
  return withId(registry, id, 'selection method');
}

export function listMethods(): MethodInfo[] {
  return registry.map(({ fit, select, tokens, extraBytes, ...info }) => info);
}

/** Why the pool cannot serve the method; null when it can. */
export function unavailability(
  { needs, parameters }: MethodInfo,
  pool: Pool,
  corpus?: Corpus,
): string | null {
  if (needs.includes('text') && !corpus) return 'It needs text, and the dataset has none.';
  if (!needs.includes('labels') || (corpus && 'proxy' in parameters)) return null;
  const classes = filledClasses(pool);
  if (classes === 0) return 'It needs labels, and the dataset has none.';
  return classes === 1 ? 'It needs at least two classes, and the dataset has one.' : null;
}
