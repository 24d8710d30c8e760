import { fork, type ChildProcess } from 'node:child_process';
import { createWriteStream } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CheckedCommand } from '../../../protocol/experiment/trainer.ts';
import { usersEnvironment } from '../../compute/own-settings.ts';
import { stoppable, type Attempt, type Ending, type Train } from './attempt.ts';
import { filledIn, placeholders, type Placed } from './command.ts';
import { ProcessTree } from './process-tree.ts';
import type { FromSupervisor, Launch } from './supervisor-main.ts';

/** A daemon that the trainer started may hold its output open for ever. */
const LAST_OUTPUT_MS = 1000;

function environmentOf(placed: Placed): NodeJS.ProcessEnv {
  const variables = placeholders.map((name) => [`WINNOW_${name.toUpperCase()}`, placed[name]]);
  // Python would otherwise hold back its progress, since its output is a pipe.
  return { PYTHONUNBUFFERED: '1', ...usersEnvironment(), ...Object.fromEntries(variables) };
}

/** Copies the output to the log, no faster than the disk takes it. Gives what closes the log. */
function record(child: ChildProcess, { log, output }: Attempt): () => Promise<void> {
  const file = createWriteStream(log);
  for (const name of ['stdout', 'stderr'] as const) {
    const [stream, decoder] = [child[name], new StringDecoder()];
    stream?.on('data', (chunk: Buffer) => output.add(name, decoder.write(chunk)));
    stream?.pipe(file, { end: false });
    // A full disk costs the log, and not the trial.
    file.on('error', () => setImmediate(() => stream?.resume()));
  }
  return () => {
    for (const stream of [child.stdout, child.stderr]) stream?.unpipe().destroy();
    return new Promise((resolve) => file.end(resolve));
  };
}

function endingOf(report: FromSupervisor | undefined): Ending {
  if (report?.type === 'failed')
    return { error: `The trainer could not start: ${report.message}.` };
  if (report?.type !== 'ended') return { error: 'The trainer was stopped from outside.' };
  const { code, signal } = report;
  const guess = signal === 'SIGKILL' ? ', perhaps for lack of memory' : '';
  if (signal) return { error: `The trainer was ended by ${signal}${guess}.` };
  return code === 0 ? {} : { error: `The trainer exited with code ${code}.` };
}

/** Runs the command under a supervisor. When it settles, no process of the trainer's is left. */
export function runCommand({ command, cwd, program }: CheckedCommand): Train {
  return async (attempt) => {
    const supervisor = fork(new URL('./supervisor-main.js', import.meta.url), {
      execArgv: [],
      env: { ...process.env, NODE_OPTIONS: undefined },
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
      // What ends our process group must leave the supervisor to end the trainer.
      detached: true,
    });
    const closeLog = record(supervisor, attempt);
    const reports: FromSupervisor[] = [];
    supervisor.on('message', (report: FromSupervisor) => reports.push(report));
    const event = (name: string): Promise<unknown> =>
      new Promise((resolve) => {
        supervisor.once(name, resolve).once('error', ({ message }) => {
          resolve(reports.push({ type: 'failed', message }));
        });
      });
    const [exited, closed] = [event('exit'), event('close')];
    const send = (message: Launch | 'stop'): void => void supervisor.send?.(message, () => {});
    const { placed, job } = attempt;
    send({ program, args: filledIn(command.slice(1), placed), cwd, env: environmentOf(placed) });
    try {
      await stoppable(exited, job, () => send('stop'));
    } finally {
      const [first] = reports;
      if (supervisor.signalCode && first?.type === 'started')
        await new ProcessTree(first.pid).end();
      await Promise.race([closed, sleep(LAST_OUTPUT_MS, undefined, { ref: false })]);
      await closeLog();
    }
    return endingOf(reports.at(-1));
  };
}
