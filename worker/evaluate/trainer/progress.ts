import type { TrainerUpdate } from '../../../protocol/experiment/trainer.ts';
import type { TrainerOutput } from './output.ts';

const INTERVAL_MS = 250;

/** Tells which trials the trainer is working on, for how long, and what each last printed. */
export class TrainerProgress {
  private readonly tell: (update: TrainerUpdate) => void;
  private readonly running = new Set<{ title: string; started: number; output: TrainerOutput }>();
  private timer: NodeJS.Timeout | undefined;

  constructor(tell: (update: TrainerUpdate) => void) {
    this.tell = tell;
  }

  /** Gives the work's result, and the seconds that it took. */
  async during<Result>(
    title: string,
    output: TrainerOutput,
    work: () => Promise<Result>,
  ): Promise<[Result, number]> {
    const trial = { title, started: performance.now(), output };
    this.running.add(trial);
    this.timer ??= setInterval(() => this.report(), INTERVAL_MS);
    try {
      this.report();
      return [await work(), (performance.now() - trial.started) / 1000];
    } finally {
      this.running.delete(trial);
      if (this.running.size === 0) this.timer = void clearInterval(this.timer);
      this.report();
    }
  }

  private report(): void {
    const running = Array.from(this.running, ({ title, started, output }) => ({
      title,
      seconds: (performance.now() - started) / 1000,
      line: output.lastLine,
    }));
    this.tell({ type: 'training', running });
  }
}
