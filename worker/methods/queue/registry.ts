import type { MethodInfo } from '../../../protocol/method.ts';
import { badge } from '../badge/badge.ts';
import { bald } from '../bald/bald.ts';
import { clusterMargin } from '../cluster-margin/cluster-margin.ts';
import { copsQueue } from '../cops/queue.ts';
import { eer } from '../eer/eer.ts';
import { influenceQueue } from '../influence/queue.ts';
import { kcenterQueue } from '../kcenter/kcenter-queue.ts';
import { randomQueue } from '../random/random-queue.ts';
import { sesQueue } from '../ses/queue.ts';
import { entropy } from '../uncertainty/entropy.ts';
import { margin } from '../uncertainty/margin.ts';
import { usl } from '../usl/usl.ts';
import { withId } from '../with-id.ts';
import type { QueueMethod } from './queue-method.ts';

/** In the order that the window lists them. */
export const queueMethods: QueueMethod[] = [
  usl,
  margin,
  clusterMargin,
  badge,
  eer,
  entropy,
  bald,
  kcenterQueue,
  sesQueue,
  copsQueue,
  influenceQueue,
  randomQueue,
];

export function findQueueMethod(id: string): QueueMethod {
  return withId(queueMethods, id, 'labelling method');
}

export function listQueueMethods(): MethodInfo[] {
  return queueMethods.map(({ next, ...info }) => info);
}
