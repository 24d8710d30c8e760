import { UsageError } from '../../protocol/errors.ts';
import type { MethodInfo, MethodKind } from '../../protocol/methods/method.ts';
import { resolveParameters, type ParameterValues } from '../../protocol/methods/parameters.ts';
import { quoted } from '../../protocol/words.ts';
import { acs } from './acs/acs.ts';
import { auto } from './auto/auto.ts';
import { badge } from './badge/badge.ts';
import { bald } from './bald/bald.ts';
import { bws } from './bws/bws.ts';
import { ccs } from './ccs/ccs.ts';
import { clusterMargin } from './cluster-margin/cluster-margin.ts';
import { committee } from './committee/committee.ts';
import { cops } from './cops/cops.ts';
import { copsQueue } from './cops/queue.ts';
import { corenet } from './corenet/corenet.ts';
import { d2 } from './d2/d2.ts';
import { dash } from './dash/dash.ts';
import { eer } from './eer/eer.ts';
import { facilityLocation } from './facility-location/facility-location.ts';
import { herding } from './herding/herding.ts';
import { hypercore } from './hypercore/hypercore.ts';
import { influence } from './influence/influence.ts';
import { influenceQueue } from './influence/queue.ts';
import { kcenterQueue } from './kcenter/kcenter-queue.ts';
import { keepAll } from './keep-all.ts';
import { kcenter } from './kcenter/kcenter.ts';
import { kmeans } from './kmeans/kmeans.ts';
import { lark } from './lark/lark.ts';
import { mcl } from './mcl/mcl.ts';
import type { Method } from './method.ts';
import { moderate } from './moderate/moderate.ts';
import { pds } from './pds/pds.ts';
import { protras } from './protras/protras.ts';
import type { QueueMethod } from './queue/queue-method.ts';
import { randomQueue } from './random/random-queue.ts';
import { random } from './random/random.ts';
import { aum, el2n, forgetting } from './ranked/ranked.ts';
import { rs2 } from './rs2/rs2.ts';
import type { ScheduleMethod } from './schedule/schedule-method.ts';
import { selectiveBackprop } from './selective-backprop/selective-backprop.ts';
import { sesQueue } from './ses/queue.ts';
import { ses } from './ses/ses.ts';
import { srs } from './srs/srs.ts';
import { sstSchedule } from './sst/schedule.ts';
import { sst } from './sst/sst.ts';
import { longest } from './token-baselines/longest.ts';
import { perplexity } from './token-baselines/perplexity.ts';
import { rhoLoss } from './token-baselines/rho-loss.ts';
import { tokentune } from './tokentune/tokentune.ts';
import { entropy } from './uncertainty/entropy.ts';
import { margin } from './uncertainty/margin.ts';
import { usl } from './usl/usl.ts';

/**
 * In the order that the window lists them. The first selection method that a dataset can serve is
 * its default. An id comes once for each kind of result that it can give.
 */
export const registry: MethodInfo[] = [
  ...[auto, hypercore, bws, random, ses, protras, cops, influence, pds],
  ...[facilityLocation, kmeans, herding, kcenter, moderate, ccs, d2, el2n, forgetting, aum],
  ...[lark, tokentune, sst, longest, perplexity, rhoLoss],
  ...[usl, margin, clusterMargin, badge, eer, entropy, bald, committee],
  ...[kcenterQueue, sesQueue, copsQueue, influenceQueue, randomQueue],
  dash,
  ...[rs2, srs, selectiveBackprop, mcl, acs, sstSchedule],
  corenet,
];

/** The contract that each kind of method keeps. */
interface MethodOf extends Record<MethodKind, MethodInfo> {
  subset: Method;
  queue: QueueMethod;
  schedule: ScheduleMethod;
}

const nouns: Record<MethodKind, string> = {
  subset: 'selection method',
  queue: 'labelling method',
  'pseudo-labels': 'pseudo-labelling method',
  schedule: 'schedule',
  model: 'compression method',
};

export function findMethod<Kind extends MethodKind>(kind: Kind, id: string): MethodOf[Kind] {
  const methods = registry.filter((each) => each.kind === kind);
  const method = [...methods, keepAll].find((each) => each.id === id && each.kind === kind);
  if (method) return method as MethodOf[Kind];
  const [noun, ids] = [nouns[kind], methods.map((each) => each.id).join(', ')];
  throw new UsageError(`There is no ${noun} ${quoted(id)}. The ${noun}s are: ${ids}.`);
}

/** A method, and its parameters with the defaults filled in. */
export interface Configured<Kind extends MethodKind> {
  method: MethodOf[Kind];
  parameters: ParameterValues;
}

/** Checks the id and the parameters, for which it needs no dataset. */
export function configure<Kind extends MethodKind>(
  kind: Kind,
  asked: { method: string; parameters?: ParameterValues },
): Configured<Kind> {
  const method = findMethod(kind, asked.method);
  return { method, parameters: resolveParameters(method.parameters, asked.parameters ?? {}) };
}

/** The declarations of one kind of method, or of all, without their code. */
export function listMethods(kind: MethodKind | 'all' = 'subset'): MethodInfo[] {
  return registry
    .filter((method) => kind === 'all' || method.kind === kind)
    .map((method) => Object.entries(method).filter(([, value]) => typeof value !== 'function'))
    .map((fields) => Object.fromEntries(fields) as MethodInfo);
}
