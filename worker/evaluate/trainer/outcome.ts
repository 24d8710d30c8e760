/** The metrics of a trainer that has ended, or why there are none. */
import { readFile } from 'node:fs/promises';
import { Parser } from '../../formats/records/json/parser.ts';
import type { Attempt, Ending } from './attempt.ts';
import { statOf } from './command.ts';
import { metricsIn, type Metrics } from './metrics.ts';

const LARGEST_METRICS_FILE = 2 ** 24;
const EXAMPLE = '{"accuracy": 0.91}';

/** Of several JSON values, such as a line for each epoch, the last counts. It throws on anything else. */
async function metricsInFile(path: string): Promise<Metrics> {
  const bytes = await readFile(path);
  // PowerShell redirects output as UTF-16.
  const text = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes).trim();
  const parser = new Parser(`${text}\n`);
  let last = parser.value();
  while (parser.at < text.length) last = parser.value();
  return metricsIn(last);
}

/** The metrics file counts before the output. */
export async function outcomeOf(
  { error, metrics: given }: Ending,
  { placed, output }: Attempt,
  isCommand: boolean,
): Promise<{ metrics: Metrics } | { error: string }> {
  if (error !== undefined) return { error };
  if (given?.length) return { metrics: given };
  const file = await statOf(placed.metrics);
  if (file?.isFile() && file.size > 0) {
    const isReadable = file.size <= LARGEST_METRICS_FILE;
    const metrics = isReadable ? await metricsInFile(placed.metrics).catch(() => []) : [];
    if (metrics.length > 0) return { metrics };
    return {
      error: `The trainer's metrics file is not a JSON record of numbers, such as ${EXAMPLE}.`,
    };
  }
  if (output.metrics) return { metrics: output.metrics };
  const hint = /\{'\w/.test(output.tail)
    ? " Python's print(dict) is not JSON: use json.dumps."
    : '';
  return {
    error: isCommand
      ? `The trainer reported no metrics. Have it print one line of JSON, such as ${EXAMPLE}, or write that to the file {metrics}.${hint}`
      : `The trainer reported no metrics. Return a number, or numbers by name, such as ${EXAMPLE}.`,
  };
}
