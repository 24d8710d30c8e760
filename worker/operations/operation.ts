import { z } from 'zod';
import type { Written } from '../../protocol/calls/call-parts.ts';
import type { Update } from '../../protocol/calls/calls.ts';
import { UsageError } from '../../protocol/errors.ts';
import type { Job } from '../compute/job.ts';
import type { Engine } from '../engine.ts';
import type { Destination } from '../export/files/write-file.ts';
import type { Session } from '../session.ts';

/** What an operation works with. */
export interface Call {
  engine: Engine;
  /** Reading it is an error until the dataset has been opened. */
  session: Session;
  job: Job;
  /** Sends what is known before the end, such as a frame of the map. */
  tell(update: Update): void;
}

/**
 * One thing that can be asked of a dataset. The server loads the table for its schemas alone, so
 * `run` and `check` import the engine's modules only when they are called.
 */
export interface Operation<Request, Result> {
  request: z.ZodType<Request>;
  run(request: Request, call: Call): Result | Promise<Result>;
  /** Refuses what is wrong whatever the data, so that a command can do so before reading any. */
  check?(request: Request): Promise<unknown>;
  /** Whether it writes a file at its request's `path`. */
  writes?: boolean;
}

export function operation<Request, Result>(
  request: z.ZodType<Request>,
  run: Operation<Request, Result>['run'],
  check?: Operation<NoInfer<Request>, Result>['check'],
): Operation<Request, Result> {
  return { request, run, check };
}

type WriteRequest<Shape extends z.ZodRawShape> = Omit<
  z.infer<z.ZodObject<Shape & { path: z.ZodString }>>,
  'path'
> & { path?: Destination };

/**
 * The library may give a stream for `path`. A route may leave it out, and is given a download.
 * `holdsEdits` says whether the file has every row's label, and so may replace a file of answers.
 */
export function writer<Shape extends z.ZodRawShape, Result extends Written>(
  shape: Shape,
  write: (request: WriteRequest<Shape>, target: Destination, call: Call) => Promise<Result>,
  holdsEdits?: (request: WriteRequest<Shape>, call: Call) => boolean,
): Operation<WriteRequest<Shape>, Result> {
  return {
    request: z.strictObject({ ...shape, path: z.string().optional() }) as z.ZodType<
      WriteRequest<Shape>
    >,
    writes: true,
    async run(request, call) {
      if (request.path === undefined) throw new UsageError('Give a path or a stream to write to.');
      if (typeof request.path === 'string')
        await call.engine.inputs.protect(request.path, holdsEdits?.(request, call));
      return write(request, request.path, call);
    },
  };
}

export const nothing = z.strictObject({});
