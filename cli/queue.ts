import type { Command } from 'commander';
import { answerHints, hasListLabels } from '../protocol/exports.ts';
import { parseBudget } from '../protocol/methods/budget.ts';
import { describeSignals } from '../protocol/methods/dynamics.ts';
import { defaultQueueMethod, type QueueFormat } from '../protocol/methods/labelling.ts';
import { counted } from '../protocol/words.ts';
import { findMethod, listMethods } from '../worker/index.ts';
import { collect, DATA_HELP, refuseFlags, wholeNumber, withDataFlags } from './data-flags.ts';
import { DYNAMICS_FLAG, queueSettings } from './dynamics-flag.ts';
import { labels } from './labels.ts';
import { destinationOf, formatOf } from './output.ts';
import { simulateQueues, SIMULATION, type SimulationFlags } from './queue-simulation.ts';
import { rowsNamed } from './row-list.ts';
import { checkedSettings } from './settings.ts';
import { tell, warn } from './terminal.ts';
import { withDataset } from './with-dataset.ts';

interface QueueFlags extends SimulationFlags {
  skip?: string;
  dynamics?: string;
  output?: string;
  config?: string;
  simulate?: boolean;
}

const BATCH = '100';
const LABELS_IGNORED =
  'Every row has a label, so the labels are ignored and rows are queued as if there were none. To see what each method would have gained, use --simulate.';

function queueFormatOf(path: string | undefined): QueueFormat {
  const format = formatOf(path, ['txt', 'csv', 'json'], 'a queue is');
  return format === 'json' ? 'label-studio' : format;
}

async function nextRows(paths: string[], flags: QueueFlags): Promise<void> {
  const { output, config, seed } = flags;
  const [format, budget] = [queueFormatOf(output), parseBudget(flags.budget ?? BATCH)];
  const settings = queueSettings(flags);
  if (flags.method !== undefined)
    checkedSettings(findMethod('queue', flags.method).parameters, settings);

  await withDataset(paths, flags, async (curation, job) => {
    const { warnings } = curation.summary;
    const { hidden, classSizes } = await curation.hideLabels();
    warn([...warnings, ...(hidden ? [LABELS_IGNORED] : [])]);
    const method = flags.method ?? defaultQueueMethod(classSizes, curation.summary.task);
    const parameters = checkedSettings(findMethod('queue', method).parameters, settings);

    const skipped = (await rowsNamed(flags.skip, curation, job)) ?? curation.summary.edits.skipped;
    const batch = await curation.queue({ method, budget, parameters, seed, skipped }, job);
    const [path, writing] = destinationOf(output, job);
    const { warnings: notes } = await curation.exportQueue(
      { rows: [...batch.rows], format, path },
      writing,
    );
    if (config) await curation.write(config, await curation.labelStudioConfig());
    warn([...batch.warnings, ...notes]);
    const known = classSizes.reduce((sum, size) => sum + size, 0);
    const { task } = curation.summary;
    tell(
      `Queued ${counted(batch.rows.length, 'row')} by ${method}, with ${counted(known, hasListLabels(task) ? 'labelled row' : 'label')} so far.`,
    );
    if (batch.explanation) tell(batch.explanation);
    if (batch.signalSource) tell(describeSignals([{ ...batch, title: method }]));
    if (format === 'csv' && answerHints[task]) tell(answerHints[task]);
    if (format === 'label-studio' && !config)
      tell('Add --config FILE.xml for the labelling interface that goes with these tasks.');
  });
}

function run(paths: string[], flags: QueueFlags): Promise<void> {
  if (flags.simulate) {
    refuseFlags(flags, ['skip', 'output', 'config', 'dynamics'], 'does not go with --simulate');
    return simulateQueues(paths, flags);
  }
  refuseFlags(flags, ['methods', 'rounds', 'seeds', 'json'], 'goes with --simulate');
  if (flags.method !== 'dash') return nextRows(paths, flags);
  refuseFlags(
    flags,
    ['budget', 'skip', 'config', 'dynamics'],
    'does not go with dash, which labels rows itself',
  );
  return labels(paths, { ...flags, pseudo: true });
}

export function addQueue(program: Command): void {
  const ids = listMethods('queue')
    .map(({ id }) => id)
    .join(', ');
  const { methods, batch, rounds, seeds } = SIMULATION;
  const command = program
    .command('queue')
    .description('choose the rows to label next, and print their indices, most useful first')
    .argument('<data...>', DATA_HELP)
    .option(
      '-m, --method <id>',
      `${ids}; or dash, for pseudo-labels (default: usl, then margin once a class has 20 labels on average)`,
    )
    .option('-b, --budget <size>', `a count, or a share of the unlabelled rows (default: ${BATCH})`)
    .option('--set <name=value>', 'a parameter from `winnow methods` (repeatable)', collect)
    .option(...DYNAMICS_FLAG)
    .option('--skip <rows>', 'never offer these: such as 3,17, or a list of indices, ids or files')
    .option('-o, --output <file>', '.txt, a .csv to fill in, or .json for Label Studio tasks')
    .option('--config <file>', "also write Label Studio's labelling interface, as XML")
    .optionsGroup(
      `Simulation (--budget is a batch, by default ${batch}; --set takes METHOD.NAME=VALUE):`,
    )
    .option('--simulate', 'hide the labels, and measure the model against labels spent')
    .option('--methods <a,b>', `random is always added (default: ${methods})`)
    .option('--rounds <n>', `how many batches (default: ${rounds})`, wholeNumber(1, 1000))
    .option('--seeds <n>', `how many times to repeat it (default: ${seeds})`, wholeNumber(1, 100))
    .option('--json', 'print JSON');
  withDataFlags(command).action(run);
}
