import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { winnowMain } from './processes.ts';

/** Serves a dataset for the length of `use`, which is given the address. */
export async function whileServed(
  words: string[],
  use: (url: URL) => Promise<void>,
): Promise<void> {
  const command = [winnowMain, 'serve', ...words, '--no-open', '--supervised'];
  const server = spawn(process.execPath, command, { stdio: ['pipe', 'pipe', 'inherit'] });
  try {
    const [line] = await once(server.stdout, 'data');
    await use(new URL(String(line).trim()));
  } finally {
    server.stdin.end();
  }
}
