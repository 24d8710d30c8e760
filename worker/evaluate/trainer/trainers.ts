import { randomUUID } from 'node:crypto';
import { Cancelled, UsageError } from '../../../protocol/errors.ts';
import type { CheckedCommand, TrialAnswer } from '../../../protocol/experiment/trainer.ts';
import type { Job } from '../../compute/job.ts';

const keyOf = ({ command, cwd, program }: CheckedCommand): string =>
  JSON.stringify([command, cwd, program]);

/** What an engine knows of trainers between calls. None of it is ever saved. */
export class Trainers {
  /** Set where requests may come out of a project: a command then runs only once it is confirmed. */
  needConfirming = false;
  private readonly confirmed = new Set<string>();
  private readonly waiting = new Map<string, (answer: TrialAnswer) => void>();
  private readonly running = new Set<{ job: Job }>();
  private isClosed = false;

  /** Runs one trial, whose job is cancelled if the dataset is closed meanwhile. */
  async during<Result>(job: Job, work: () => Promise<Result>): Promise<Result> {
    if (this.isClosed) throw new Cancelled();
    const trial = { job };
    this.running.add(trial);
    return work().finally(() => this.running.delete(trial));
  }

  close(): void {
    this.isClosed = true;
    for (const { job } of this.running) job.cancel();
  }

  confirm(command: CheckedCommand): void {
    this.confirmed.add(keyOf(command));
  }

  mayRun(command: CheckedCommand): boolean {
    return !this.needConfirming || this.confirmed.has(keyOf(command));
  }

  /** Gives the ticket under which the caller is to answer. */
  expect(onAnswer: (answer: TrialAnswer) => void): string {
    const ticket = randomUUID();
    this.waiting.set(ticket, onAnswer);
    return ticket;
  }

  withdraw(ticket: string): void {
    this.waiting.delete(ticket);
  }

  answer(answer: TrialAnswer): void {
    const onAnswer = this.waiting.get(answer.ticket);
    if (!onAnswer)
      throw new UsageError('No trial waits for this answer. Its comparison may have been stopped.');
    this.withdraw(answer.ticket);
    onAnswer(answer);
  }
}
