import { spawn } from 'node:child_process';

/**
 * Runs a program to its end. What it printed is shown only if it fails, in the error's message.
 * @param {string} name What the message calls the program.
 * @param {string[]} command The program and its arguments.
 * @param {{ cwd?: string, env?: Record<string, string>, shell?: boolean }} [options]
 *   `env` adds to this process's environment.
 * @returns {Promise<void>}
 */
export function runQuietly(name, [program, ...args], options = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, {
      ...options,
      env: { ...process.env, ...options.env },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => (output += text));
    }
    child.on('error', (error) => reject(new Error(`${name} could not start: ${error.message}`)));
    child.on('close', (code) => {
      if (code === 0) resolve();
      else reject(new Error(`${name} failed.\n${output}`.trim()));
    });
  });
}
