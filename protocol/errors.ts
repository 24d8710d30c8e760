/** `input`: the data is at fault (exit 1). `usage`: the request is (exit 2). `internal`: we are. */
export type ErrorKind = 'input' | 'usage' | 'cancelled' | 'internal';

/** An error as it crosses a thread, process or HTTP boundary. */
export interface ErrorReport {
  kind: ErrorKind;
  message: string;
}

/** An error whose message is written for the curator, and is shown as it is. */
export class WinnowError extends Error {
  readonly kind: ErrorKind;

  constructor({ kind, message }: ErrorReport) {
    super(message);
    this.kind = kind;
  }
}

/** The message names the file, the place and the cause: `x.csv, line 7: ...`. */
export class InputError extends WinnowError {
  constructor(message: string) {
    super({ kind: 'input', message });
  }
}

export class UsageError extends WinnowError {
  constructor(message: string) {
    super({ kind: 'usage', message });
  }
}

export class Cancelled extends WinnowError {
  constructor() {
    super({ kind: 'cancelled', message: 'Cancelled.' });
  }
}

export function reportOf(error: unknown): ErrorReport {
  if (error instanceof WinnowError) return { kind: error.kind, message: error.message };
  return { kind: 'internal', message: error instanceof Error ? error.message : String(error) };
}

/** The error that a report was made from, as far as its class and message go. */
export function errorOf({ kind, message }: ErrorReport): WinnowError {
  if (kind === 'input') return new InputError(message);
  if (kind === 'usage') return new UsageError(message);
  return kind === 'cancelled' ? new Cancelled() : new WinnowError({ kind, message });
}

export function isCancelled(error: unknown): boolean {
  return reportOf(error).kind === 'cancelled';
}
