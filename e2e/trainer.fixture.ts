import { readFileSync } from 'node:fs';

/** It scores the share of the rows that it is given, and notes each call in calls.jsonl. */
export const SCRIPT = `
const fs = require('node:fs');
const [rowsFile, seed, fault, log = 'calls.jsonl'] = process.argv.slice(2);
const rows = fs.readFileSync(rowsFile, 'utf8').trim().split('\\n').map(Number);
fs.appendFileSync(log, JSON.stringify({ rows, seed, env: process.env }) + '\\n');
console.error('epoch 1 of 1');
if (fault === rows.length + ':' + seed) throw new Error('<b>out of memory</b>');
console.log(JSON.stringify({ loss: 1 / rows.length, accuracy: rows.length / 1000 + seed / 100 }));
`;

/** It never ends, ignores SIGTERM, and has a child and a grandchild in a session of its own that do too. */
export const STUBBORN = `
const depth = Number(process.argv[2] ?? 0);
process.on('SIGTERM', () => {});
process.stdout.on('error', () => {});
require('node:fs').appendFileSync('pids.txt', process.pid + '\\n');
const options = { stdio: 'inherit', detached: depth === 1 };
if (depth < 2) require('node:child_process').spawn(process.execPath, [__filename, depth + 1], options);
else process.stdout.write('all three are up');
setTimeout(() => {}, 120_000);
`;

export function linesIn(path) {
  try {
    return readFileSync(path, 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  } catch {
    return [];
  }
}

/** Where nothing reaps orphans, an ended process lingers as a zombie. */
export function isAlive(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
