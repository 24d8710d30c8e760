import { z } from 'zod';
import { budget, parametersByMethod, parameterValues, path, seed } from './call-parts.ts';
import type { OfferedMethod } from './method.ts';
import { LARGEST_BATCH, MOST_EPOCHS, scheduleFormats } from './schedule.ts';
import type { Race, RaceRequest, Schedule, ScheduleRequest } from './schedule.ts';

const plan = {
  budget,
  epochs: z.int().min(1).max(MOST_EPOCHS).optional(),
  batchSize: z.int().min(1).max(LARGEST_BATCH).optional(),
  seed,
};

const schedule = z.strictObject({
  ...plan,
  method: z.string(),
  parameters: parameterValues.optional(),
}) satisfies z.ZodType<ScheduleRequest>;

export const scheduleRequests = {
  scheduleMethods: z.strictObject({}),
  schedule,
  exportSchedule: z.strictObject({ schedule, format: z.enum(scheduleFormats), path }),
  race: z.strictObject({
    ...plan,
    methods: z.array(z.string()),
    parameters: parametersByMethod.optional(),
    seeds: z.int().min(1).max(100),
  }) satisfies z.ZodType<RaceRequest>,
};

export interface ScheduleResults {
  scheduleMethods: OfferedMethod[];
  schedule: Schedule;
  /** Its laps also come as updates. */
  race: Race;
}
