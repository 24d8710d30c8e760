import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export interface Cost {
  seconds: number;
  /** Peak resident memory. */
  megabytes: number;
}

export const winnowMain = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

/** Debian's own Python sees Debian's packages; the first on PATH may not. */
const PYTHON = process.env.WINNOW_PYTHON ?? '/usr/bin/python3';
const PEERS =
  'python3-sklearn python3-pandas python3-pil python3-faiss python3-torch umap-learn dataset-fashion-mnist';
const REPORT_MEMORY = `import { writeSync } from 'node:fs'; import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

/** Runs a script of bench/python, and gives the JSON that it prints. */
export function python<Result>(script: string, ...words: (string | number)[]): Result {
  const path = fileURLToPath(new URL(`python/${script}.py`, import.meta.url));
  const { status, stdout, stderr } = spawnSync(PYTHON, ['-B', path, ...words.map(String)], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status === 0) return JSON.parse(stdout);
  throw new Error(`${script}.py failed. It needs: apt-get install ${PEERS}\n${stderr ?? ''}`);
}

/** One command, as a whole process from start to exit. */
export function winnow(
  ...words: (string | number)[]
): Cost & { processorSeconds: number; output: string } {
  const hook = `data:text/javascript,${encodeURIComponent(REPORT_MEMORY)}`;
  const started = performance.now();
  const { status, output } = spawnSync(
    process.execPath,
    ['--import', hook, winnowMain, ...words.map(String)],
    {
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    },
  );
  if (status !== 0) throw new Error(`winnow ${words.join(' ')} failed:\n${output[2]}`);
  const seconds = (performance.now() - started) / 1000;
  const usage: NodeJS.ResourceUsage = JSON.parse(output[3] ?? '{}');
  const processorSeconds = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
  return { seconds, processorSeconds, megabytes: usage.maxRSS / 1024, output: output[1] ?? '' };
}

/** The middle one of three runs, by time. */
export function medianRun<Result extends Cost>(run: () => Result): Result {
  return [run(), run(), run()].sort((a, b) => a.seconds - b.seconds)[1];
}
