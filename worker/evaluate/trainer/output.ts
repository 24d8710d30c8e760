/** What is kept in memory of a trainer's output, however much of it there is. */
import { stripVTControlCharacters } from 'node:util';
import { parseJson } from '../../formats/records/json/parser.ts';
import { metricsIn, type Metrics } from './metrics.ts';

const TAIL_CHARACTERS = 8000;
const TAIL_LINES = 15;
const LONGEST_SHOWN_LINE = 300;
const LONGEST_JSON_LINE = 2 ** 18;

/** The metrics of the last line that ends in a JSON record with a number. A logger may prefix it. */
function lastMetricsIn(lines: string[]): Metrics | undefined {
  for (const line of lines.toReversed()) {
    if (!line.includes('}')) continue;
    const text = stripVTControlCharacters(line).trimEnd();
    const start = text.endsWith('}') ? text.search(/\{\s*"/) : -1;
    const metrics = start < 0 ? [] : metricsIn(parseJson(text.slice(start)));
    if (metrics.length > 0) return metrics;
  }
  return undefined;
}

/** The last lines as a terminal would show them: of a progress bar, only its last state. */
export function tailOf(text: string): string {
  return stripVTControlCharacters(text.slice(-TAIL_CHARACTERS))
    .split('\n')
    .map((line) => line.split('\r').findLast((state) => state.trim()) ?? '')
    .filter(Boolean)
    .slice(-TAIL_LINES)
    .map((line) => line.replace(/\p{Cc}/gu, ' ').trimEnd())
    .map((line) =>
      line.length > LONGEST_SHOWN_LINE ? `${line.slice(0, LONGEST_SHOWN_LINE)}…` : line,
    )
    .join('\n');
}

export class TrainerOutput {
  private end = '';
  /** The streams are read apart, so that a progress bar on one cannot break a line of the other. */
  private readonly unfinished = { stdout: '', stderr: '' };
  private readonly found: { stdout?: Metrics; stderr?: Metrics } = {};

  add(stream: 'stdout' | 'stderr', text: string): void {
    this.end = (this.end + text).slice(-TAIL_CHARACTERS);
    const lines = text.split(/[\r\n]/);
    lines[0] = this.unfinished[stream] + lines[0];
    const rest = lines.pop() as string;
    this.unfinished[stream] = rest.length > LONGEST_JSON_LINE ? '' : rest;
    this.found[stream] = lastMetricsIn(lines) ?? this.found[stream];
  }

  get tail(): string {
    return tailOf(this.end);
  }

  get lastLine(): string {
    return this.tail.split('\n').at(-1)?.trim() ?? '';
  }

  /** From standard output, or else from standard error, where loggers write. */
  get metrics(): Metrics | undefined {
    const of = (stream: 'stdout' | 'stderr'): Metrics | undefined =>
      lastMetricsIn([this.unfinished[stream]]) ?? this.found[stream];
    return of('stdout') ?? of('stderr');
  }
}
