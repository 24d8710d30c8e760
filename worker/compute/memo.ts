import { isCancelled } from '../../protocol/errors.ts';
import type { Job } from './job.ts';

/** The most recently used results, shared between jobs even while they are being made. */
export class Memo<Value = unknown> {
  private readonly capacity: number;
  private readonly entries = new Map<string, Promise<Value>>();

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  async get<Made extends Value>(key: string, job: Job, make: () => Promise<Made>): Promise<Made> {
    const borrowed = this.entries.get(key);
    const entry = borrowed ?? make();
    this.entries.delete(key);
    this.entries.set(key, entry);
    if (this.entries.size > this.capacity) this.entries.delete([...this.entries.keys()][0]);
    try {
      return (await entry) as Made;
    } catch (error) {
      if (this.entries.get(key) === entry) this.entries.delete(key);
      // The job that was making it has been cancelled, but this one still wants it.
      if (borrowed && isCancelled(error) && !job.cancelled) return this.get(key, job, make);
      throw error;
    }
  }
}
