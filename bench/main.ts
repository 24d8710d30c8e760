import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { scratch } from './data.ts';

/** The suites that each file in suites/ exports. */
const files: Record<string, string[]> = {
  kernels: ['kernels'],
  epoch: ['epoch'],
  recording: ['recording'],
  hypercore: ['hypercore'],
  map: ['map'],
  audit: ['audit', 'encodedAudit'],
  'label-checks': ['labelChecks', 'labelCheckTimes'],
  photos: ['photos'],
  boxes: ['swappedBoxes'],
  'own-model': ['ownModel'],
  copies: ['copies'],
  steps: ['steps', 'crowds', 'thresholds'],
  costs: ['costs', 'comparing'],
  latency: ['latency'],
  painters: ['painters'],
  sturdiness: ['reopening', 'editing', 'cancelling', 'switching'],
  scale: ['million', 'wide', 'growth'],
  readers: ['readers', 'largeCoco'],
  'label-reading': ['labelReading'],
  features: ['features'],
  encoders: ['encoders'],
  papers: ['papers'],
  accuracy: ['accuracy'],
  auto: ['auto'],
  'task-selection': ['autoOnTasks', 'bwsOnTasks', 'hypercoreOnTasks'],
  small: ['small'],
  'encoded-text': ['encodedText'],
  labelling: ['curves', 'pseudoLabelling', 'batches'],
  'local-model': ['localModel'],
  'token-import': ['tokenImport'],
};
const suites = Object.values(files).flat();

const wanted = process.argv.length > 2 ? process.argv.slice(2) : suites;
const unknown = wanted.find((name) => !suites.includes(name));
if (unknown) {
  console.error(`There is no suite "${unknown}". The suites are: ${suites.join(', ')}.`);
  process.exit(2);
}

if (wanted.length === 1) {
  const [name] = wanted;
  const file = Object.keys(files).find((each) => files[each].includes(name));
  process.env.WINNOW_CACHE_DIR = scratch('cache');
  process.env.WINNOW_DATA_DIR = scratch('projects');
  console.log(`## ${name} (${cpus().length} × ${cpus()[0].model}, Node ${process.version})\n`);
  await (await import(`./suites/${file}.ts`))[name]();
} else {
  // A process each, since a child's peak memory starts at its parent's.
  for (const name of wanted) {
    const words = [...process.execArgv, process.argv[1], name];
    if (spawnSync(process.execPath, words, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
  }
}
