import type { Cost } from './processes.ts';

export function markdownTable(header: string[], rows: (string | number)[][]): string {
  const lines = [header, header.map(() => '---'), ...rows].map(
    (cells) => `| ${cells.join(' | ')} |`,
  );
  return lines.join('\n');
}

/** Prints a table, as docs/benchmarks.md holds them. */
export function printTable(header: string[], rows: (string | number)[][]): void {
  console.log(`${markdownTable(header, rows)}\n`);
}

export function costCells({ seconds, megabytes }: Cost): string[] {
  return [`${seconds.toFixed(1)} s`, `${Math.round(megabytes)} MB`];
}

export function speedUp(ours: Cost, peer: Cost): string {
  return `${(peer.seconds / ours.seconds).toFixed(1)} ×`;
}

export function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))];
}
