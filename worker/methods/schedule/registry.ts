import type { MethodInfo } from '../../../protocol/method.ts';
import type { Corpus } from '../../dataset/corpus.ts';
import { filledClasses, type Pool } from '../../features/pool.ts';
import { acs } from '../acs/acs.ts';
import { mcl } from '../mcl/mcl.ts';
import { unavailability } from '../registry.ts';
import { rs2 } from '../rs2/rs2.ts';
import { selectiveBackprop } from '../selective-backprop/selective-backprop.ts';
import { srs } from '../srs/srs.ts';
import { sstSchedule } from '../sst/schedule.ts';
import { withId } from '../with-id.ts';
import type { ScheduleMethod, Subject } from './schedule-method.ts';

/** In the order that the window lists them. */
const scheduleMethods: ScheduleMethod[] = [rs2, srs, selectiveBackprop, mcl, acs, sstSchedule];

export function findScheduleMethod(id: string): ScheduleMethod {
  return withId(scheduleMethods, id, 'schedule');
}

export function listScheduleMethods(): MethodInfo[] {
  return scheduleMethods.map(({ unit, prepare, lessons, blindLessons, replan, ...info }) => info);
}

/** The classifier where there are two classes, unless a method is for text alone. */
export function subjectOf(methods: MethodInfo[], pool: Pool): Subject {
  const needsText = methods.some(({ needs }) => needs.includes('text'));
  return filledClasses(pool) > 1 && !needsText ? 'classifier' : 'language';
}

/** Why the pool cannot serve the schedule; null when it can. */
export function scheduleUnavailability(
  info: MethodInfo,
  pool: Pool,
  corpus: Corpus | undefined,
): string | null {
  const reason = unavailability(info, pool, corpus);
  if (reason || findScheduleMethod(info.id).blindLessons) return reason;
  if (corpus || filledClasses(pool) > 1) return null;
  return 'It follows a model in training, which needs two classes or text, and the dataset has neither.';
}
