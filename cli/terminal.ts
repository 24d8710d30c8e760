import { writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { Writable } from 'node:stream';
import { Job, writeFailure } from '../worker/index.ts';

const CLEAR_LINE = '\r\x1b[K';
const REDRAW_INTERVAL_MS = 100;

/** Names come from the curator's files, and must not be able to drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, '\uFFFD');
}

/** A line for the person, on stderr, so that stdout holds only results. */
export function tell(line: string): void {
  clearProgress();
  process.stderr.write(`${printable(line)}\n`);
}

const warned = new Set<string>();

/** For a process that runs several commands. */
export function forgetWarnings(): void {
  warned.clear();
}

/** A result may repeat what was said of its dataset, which one command says only once. */
export function warn(warnings: string[]): void {
  for (const warning of warnings) {
    if (!warned.has(warning)) tell(`warning: ${warning}`);
    warned.add(warning);
  }
}

/** Where stdout is a file, Node's own stream would silently drop what a full disk does not take. */
function printToFile(result: string | Uint8Array): void {
  try {
    writeFileSync(process.stdout.fd, result);
  } catch (error) {
    throw writeFailure('The output', error);
  }
}

function isPipeOrTerminal(): boolean {
  return process.stdout instanceof Socket;
}

export function print(result: string | Uint8Array): void {
  clearProgress();
  if (isPipeOrTerminal()) process.stdout.write(result);
  else printToFile(result);
}

/** For results that come in chunks. */
export function standardOutput(): Writable {
  if (isPipeOrTerminal()) return process.stdout;
  return new Writable({
    write(chunk: Buffer, _encoding, done) {
      try {
        printToFile(chunk);
      } catch (error) {
        return done(error as Error);
      }
      done();
    },
  });
}

export function printJson(value: unknown): void {
  print(`${JSON.stringify(value, null, 2)}\n`);
}

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
}

/** A job whose progress shows on a terminal, and stays out of logs. */
export function terminalJob(): Job {
  let drawn = 0;
  return new Job((stage, fraction) => {
    if (!process.stderr.isTTY || performance.now() - drawn < REDRAW_INTERVAL_MS) return;
    drawn = performance.now();
    process.stderr.write(`${CLEAR_LINE}${printable(stage)}: ${Math.floor(100 * fraction)}%`);
  });
}
