import { z } from 'zod';
import { UsageError } from '../protocol/errors.ts';
import { Job } from './compute/job.ts';
import type { Engine } from './engine.ts';
import type { Call } from './operations/operation.ts';
import { operations, perform } from './operations/table.ts';
import type { CallName, RequestOf, ResultOf } from './operations/table.ts';
import type { Session } from './session.ts';

/** Asks an engine, or its object view. It has a member for each operation, which `Curation` types. */
export class Caller {
  protected readonly engine: Engine;
  private readonly ofObjects: boolean;

  constructor(engine: Engine, ofObjects = false) {
    [this.engine, this.ofObjects] = [engine, ofObjects];
  }

  protected get session(): Session {
    return this.ofObjects ? this.engine.objects : this.engine.session;
  }

  /** A request is held to its schema only to explain a failure, since the library never demanded it. */
  protected async call<Name extends CallName>(
    name: Name,
    request: RequestOf<Name>,
    job = new Job(),
    tell: Call['tell'] = () => {},
  ): Promise<ResultOf<Name>> {
    return perform(this.engine, name, request, job, tell, this.ofObjects).catch(
      (error: unknown) => {
        const malformed =
          error instanceof TypeError && operations[name].request.safeParse(request).error;
        if (!malformed) throw error;
        throw new UsageError(`The request is malformed: ${z.prettifyError(malformed)}`);
      },
    );
  }
}

for (const name of Object.keys(operations) as CallName[]) {
  Object.defineProperty(Caller.prototype, name, {
    writable: true,
    value(this: Caller, request = {}, job?: Job, tell?: Call['tell']) {
      return this.call(name, request, job, tell);
    },
  });
}
