import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { createInterface } from 'node:readline';
import { quoted } from '../protocol/words.ts';

export interface EngineCommand {
  /** A stock Node. Electron's own traps on large allocations and crashes in ONNX Runtime. */
  node: string;
  args: string[];
  env: NodeJS.ProcessEnv;
  /** How long the engine has, once its stdin closes, before it is killed. */
  graceMs: number;
  /** Receives the engine's stderr as it comes. */
  log(text: string): void;
}

const serverUrl = /^http:\/\/127\.0\.0\.1:\d+\/#token=\S+$/;
const keptStderrLength = 1500;
const pipeDrainMs = 1000;
// Elsewhere a process group holds the engine's workers. On Windows, Node ends them with the engine.
const usesProcessGroup = process.platform !== 'win32';

/** One run of `winnow serve --supervised`. */
export class EngineProcess {
  /** Never settles if the engine ends first, so race it with `ended`. */
  readonly url: Promise<string>;
  /** Why the engine ended, written for the curator. Never rejects. */
  readonly ended: Promise<string>;
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly graceMs: number;
  private stderr = '';
  private fault: string | undefined;

  constructor({ node, args, env, graceMs, log }: EngineCommand) {
    this.graceMs = graceMs;
    this.child = spawn(node, args, { env, detached: usesProcessGroup, windowsHide: true });
    // Closing the stdin of an engine that has already died is no fault.
    this.child.stdin.on('error', () => undefined);
    this.child.stderr.setEncoding('utf8').on('data', (text: string) => {
      this.stderr = (this.stderr + text).slice(-keptStderrLength);
      log(text);
    });
    this.url = this.readUrl();
    this.ended = this.watchForEnd();
  }

  /** Resolves once the engine is gone. Safe to call twice, or after it has died. */
  async stop(): Promise<void> {
    this.child.stdin.end();
    const deadline = setTimeout(() => this.child.kill('SIGKILL'), this.graceMs);
    await this.ended;
    clearTimeout(deadline);
  }

  private readUrl(): Promise<string> {
    return new Promise((resolve) => {
      createInterface(this.child.stdout).once('line', (line) => {
        // The window gets the bridge, so it is never pointed at anything but our own server.
        if (serverUrl.test(line)) return resolve(line);
        this.fault = `The engine printed ${quoted(line)} instead of its address.`;
        void this.stop();
      });
    });
  }

  private watchForEnd(): Promise<string> {
    return new Promise((resolve) => {
      this.child.on('error', (error) => resolve(`The engine could not start: ${error.message}`));
      this.child.once('exit', (code, signal) => {
        this.killWorkers();
        const finish = (): void => resolve(this.fault ?? this.describeExit(code, signal));
        // Its last words may still be in the pipe, which a stray process could hold open for ever.
        const deadline = setTimeout(finish, pipeDrainMs);
        this.child.once('close', () => {
          clearTimeout(deadline);
          finish();
        });
      });
    });
  }

  private killWorkers(): void {
    if (!usesProcessGroup || this.child.pid === undefined) return;
    try {
      process.kill(-this.child.pid, 'SIGKILL');
    } catch {
      // The group is empty: the engine ended its workers itself.
    }
  }

  private describeExit(code: number | null, signal: NodeJS.Signals | null): string {
    const hint = signal === 'SIGKILL' ? ' The machine may have run out of memory.' : '';
    const how = signal ? `was ended by ${signal}` : `exited with code ${code}`;
    return `The engine ${how}.${hint}\n\n${this.stderr.trim()}`.trim();
  }
}
