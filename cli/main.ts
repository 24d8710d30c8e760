#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { reportOf, type ErrorKind } from '../protocol/errors.ts';
import { explainShortage, version } from '../worker/index.ts';
import { tell } from './terminal.ts';

const exitCodes: Record<ErrorKind, number> = { input: 1, internal: 1, usage: 2, cancelled: 130 };

/** In the order of the help. A command that is named is loaded alone. */
const commands: Record<string, () => Promise<(program: Command) => void>> = {
  serve: async () => (await import('./serve.ts')).addServe,
  inspect: async () => (await import('./inspect.ts')).addInspect,
  methods: async () => (await import('./methods.ts')).addMethods,
  steps: async () => (await import('./steps.ts')).addSteps,
  select: async () => (await import('./select.ts')).addSelect,
  compare: async () => (await import('./compare.ts')).addCompare,
  audit: async () => (await import('./audit.ts')).addAudit,
  queue: async () => (await import('./queue.ts')).addQueue,
  labels: async () => (await import('./labels.ts')).addLabels,
  schedule: async () => (await import('./schedule.ts')).addSchedule,
  score: async () => (await import('./score.ts')).addScore,
  compress: async () => (await import('./compress.ts')).addCompress,
  map: async () => (await import('./matrix.ts')).addMap,
  embed: async () => (await import('./matrix.ts')).addEmbed,
  doctor: async () => (await import('./doctor.ts')).addDoctor,
  encoders: async () => (await import('./encoders.ts')).addEncoders,
  'language-models': async () => (await import('./language-models.ts')).addLanguageModels,
};

const program = new Command('winnow')
  .description('Curate training data: see it, find bad labels, keep the rows worth training on.')
  .version(version)
  .enablePositionalOptions()
  .exitOverride();
const [, , named = ''] = process.argv;
const loaders = Object.hasOwn(commands, named)
  ? [commands[named]]
  : [...Object.values(commands), async () => (await import('./app.ts')).addApp];
for (const add of await Promise.all(loaders.map((load) => load()))) add(program);

/** A reader that has seen enough, such as `head`, is no fault. */
function isReaderGone(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'EPIPE';
}

process.stdout.on('error', (error) => {
  if (!isReaderGone(error)) throw error;
});

try {
  await program.parseAsync().catch(explainShortage);
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : exitCodes.usage;
  } else if (!isReaderGone(error)) {
    const { kind, message } = reportOf(error);
    tell(`error: ${kind === 'internal' ? `a fault in Winnow: ${message}` : message}`);
    process.exitCode = exitCodes[kind];
  }
}
