import { spawn } from 'node:child_process';
import type { EventEmitter } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { shellStartedLine } from '../protocol/calls/shell.ts';

/** `reason` is a short clause, such as "there is no display". */
export type DesktopLaunch = { ran: true; exitCode: number } | { ran: false; reason: string };

/** All that a launch depends on. */
export interface Machine {
  platform: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
  isRoot: boolean;
  /** Where the electron package is installed, if it is. */
  electronFolder: string | undefined;
  downloadLimitMs: number;
  signals: Pick<EventEmitter, 'on' | 'off'>;
  log(text: string): void;
}

const shellScript = fileURLToPath(new URL('../electron/main.js', import.meta.url));
const forwardedSignals = ['SIGINT', 'SIGTERM'] as const;
const downloadNoticeMs = 3000;
const pipeDrainMs = 500;

/** Runs the desktop app until it quits, or says why this machine cannot. */
export async function launchDesktop(serveArguments: string[]): Promise<DesktopLaunch> {
  return launchDesktopOn(serveArguments, {
    platform: process.platform,
    env: process.env,
    isRoot: process.getuid?.() === 0,
    electronFolder: findElectronFolder(),
    downloadLimitMs: 180_000,
    signals: process,
    log: (text) => process.stderr.write(text),
  });
}

export async function launchDesktopOn(
  serveArguments: string[],
  machine: Machine,
): Promise<DesktopLaunch> {
  const { platform, env, isRoot, electronFolder } = machine;
  if (platform === 'linux' && !env.DISPLAY && !env.WAYLAND_DISPLAY) {
    return { ran: false, reason: 'there is no display' };
  }
  if (platform === 'linux' && isRoot) {
    return { ran: false, reason: "Electron's sandbox does not run as root" };
  }
  if (!electronFolder) return { ran: false, reason: 'the electron package is not installed' };

  if (!findBinary(electronFolder, env)) {
    const reason = await download(electronFolder, machine);
    if (reason) return { ran: false, reason };
  }
  const binary = findBinary(electronFolder, env);
  if (!binary) return { ran: false, reason: "Electron's program file is missing" };
  return runShell(binary, serveArguments, machine);
}

/** Resolved, never imported: importing the package starts a download with no time limit. */
function findElectronFolder(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

/** Looks where the package itself would. Its installer writes path.txt last. */
function findBinary(folder: string, env: NodeJS.ProcessEnv): string | undefined {
  const pathFile = join(folder, 'path.txt');
  const name = existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : undefined;
  const override = env.ELECTRON_OVERRIDE_DIST_PATH;
  const binary = override ? join(override, name ?? 'electron') : name && join(folder, 'dist', name);
  return binary && existsSync(binary) ? binary : undefined;
}

/** Runs the package's installer. Resolves to the reason if it fails. */
async function download(folder: string, machine: Machine): Promise<string | undefined> {
  // Remembered, or a network that swallows requests would cost the whole wait at every launch.
  const timedOutMark = join(folder, '.download-timed-out');
  const timedOut = 'downloading Electron took too long (`npx install-electron` tries again)';
  if (existsSync(timedOutMark)) return timedOut;

  const installer = spawn(process.execPath, [join(folder, 'install.js')], {
    env: machine.env,
    stdio: 'ignore',
  });
  const timers = [
    setTimeout(() => machine.log('Downloading Electron for the window…\n'), downloadNoticeMs),
    setTimeout(() => installer.kill('SIGKILL'), machine.downloadLimitMs),
  ];
  const exitCode = await new Promise((resolve) => {
    installer.once('exit', resolve).once('error', resolve);
  });
  timers.forEach(clearTimeout);

  if (exitCode === 0) return undefined;
  if (installer.killed) {
    await writeFile(timedOutMark, '').catch(() => undefined);
    return timedOut;
  }
  const hint = parseInt(process.versions.node) < 22 ? ' (its installer may need Node 22)' : '';
  return `Electron could not be downloaded${hint}`;
}

function runShell(
  binary: string,
  serveArguments: string[],
  { env, signals, log }: Machine,
): Promise<DesktopLaunch> {
  const shell = spawn(binary, [shellScript, '--', ...serveArguments], {
    // Terminals inside Electron editors can set ELECTRON_RUN_AS_NODE, which means no window.
    env: { ...env, WINNOW_NODE: process.execPath, ELECTRON_RUN_AS_NODE: undefined },
    stdio: ['ignore', 'pipe', 'pipe'],
  });

  // Stderr is held back until the shell has started, so that a failed start costs one line.
  let started = false;
  let heldBack = '';
  shell.stderr.setEncoding('utf8').on('data', (text: string) => {
    if (started) log(text);
    else heldBack += text;
  });
  createInterface(shell.stdout).on('line', (line) => {
    if (started || line !== shellStartedLine) return;
    started = true;
    if (heldBack) log(heldBack);
  });

  let interrupted = false;
  const forward = (signal: NodeJS.Signals): void => {
    interrupted = true;
    shell.kill(signal);
  };
  for (const signal of forwardedSignals) signals.on(signal, forward);

  // Electron's helper processes can hold its pipes open after it has gone.
  shell.once('exit', () => {
    setTimeout(
      () => [shell.stdout, shell.stderr].map((pipe) => pipe.destroy()),
      pipeDrainMs,
    ).unref();
  });
  return new Promise<DesktopLaunch>((resolve) => {
    shell.on('error', ({ code }: NodeJS.ErrnoException) => {
      resolve({ ran: false, reason: `Electron could not be run (${code})` });
    });
    shell.once('close', (code, signal) => {
      const exitCode = signal ? 128 + constants.signals[signal] : (code ?? 1);
      // A clean exit without a start is a second launch, which has handed over to the first.
      if (started || interrupted || exitCode === 0) resolve({ ran: true, exitCode });
      else resolve({ ran: false, reason: whyNoStart(heldBack, signal ?? `exit code ${code}`) });
    });
  }).finally(() => {
    for (const signal of forwardedSignals) signals.off(signal, forward);
  });
}

function whyNoStart(stderr: string, ending: string): string {
  const library = /error while loading shared libraries: ([^:\s]+)/.exec(stderr)?.[1];
  if (library) return `Electron needs the library ${library}`;
  if (/Missing X server|(open|connect to).* display/i.test(stderr)) {
    return 'the display cannot be opened';
  }
  if (/FATAL.*sandbox/i.test(stderr)) return "Electron's sandbox cannot start on this system";
  return `Electron stopped as it started (${ending})`;
}
