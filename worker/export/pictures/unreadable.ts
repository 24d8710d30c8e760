import { InputError } from '../../../protocol/errors.ts';
import { counted, formatCount, listed } from '../../../protocol/words.ts';

/** Gathers the pictures that an export has to leave out into one warning. */
export class Unreadable {
  private readonly causes = new Map<number, string>();

  /** Throws again whatever is not the picture's fault. */
  note(row: number, error: unknown): undefined {
    if (!(error instanceof InputError)) throw error;
    this.causes.set(row, error.message.replace(/\.$/, ''));
  }

  warnings(): string[] {
    if (this.causes.size === 0) return [];
    const rows = [...this.causes]
      .sort(([a], [b]) => a - b)
      .map(([row, cause]) => `row ${formatCount(row)} (${cause})`);
    return [`Left out ${counted(rows.length, 'unreadable picture')}: ${listed(rows, 3)}.`];
  }
}
