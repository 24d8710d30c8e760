import { expect } from 'vitest';
import { Job } from '../../compute/job.ts';
import { blobs, openRows } from '../../curation.fixture.ts';
import { makeSchedule } from './make-schedule.ts';

export function openBlobs(options = {}) {
  const { rows, labels } = blobs({ count: 200, ...options });
  return openRows(rows, labels);
}

export function scheduleOf({ workspace }, method, request = {}) {
  return makeSchedule(
    workspace,
    { method, budget: { percent: 20 }, epochs: 5, ...request },
    new Job(),
  );
}

export const listsOf = ({ rounds }) => rounds.map(({ rows }) => [...rows]);

export const near = (values, digits = 5) => values.map((value) => expect.closeTo(value, digits));
