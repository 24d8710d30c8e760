/** The flags of `winnow compare` for the curator's own trainer, and what it prints while that runs. */
import { Option, type Command } from 'commander';
import type { Update } from '../protocol/calls/calls.ts';
import { UsageError } from '../protocol/errors.ts';
import type { Setting, Trial } from '../protocol/experiment/experiment.ts';
import { failuresIn } from '../protocol/experiment/failures.ts';
import { measureOf } from '../protocol/experiment/measures.ts';
import { MOST_PARALLEL, type Trainer } from '../protocol/experiment/trainer.ts';
import { formatDuration } from '../protocol/experiment/trainings.ts';
import { trialTitle } from '../protocol/experiment/words.ts';
import { checkTrainer } from '../worker/index.ts';
import { wholeNumber } from './data-flags.ts';
import { clearProgress, printable, tell } from './terminal.ts';

export interface TrainerFlags {
  trainer?: string;
  metric?: string;
  lowerIsBetter?: boolean;
  higherIsBetter?: boolean;
  holdOut?: boolean;
  parallel?: number;
  fresh?: boolean;
}

export function withTrainerFlags(command: Command): Command {
  return command
    .addOption(
      new Option(
        '--trainer <command>',
        'judge by your own script, such as "python train.py --rows {rows} --seed {seed}", which prints its metrics as a line of JSON',
      ).conflicts('learner'),
    )
    .option('--metric <name>', "the trainer's metric to rank by; otherwise accuracy, or its first")
    .option('--lower-is-better', 'of that metric; guessed for names such as loss and error')
    .addOption(new Option('--higher-is-better', 'the opposite').conflicts('lowerIsBetter'))
    .option(
      '--hold-out',
      'set a fifth of the rows aside as {test_rows}, for a trainer with no test set',
    )
    .option(
      '--parallel <n>',
      'how many trials the trainer runs at once (default: 1)',
      wholeNumber(1, MOST_PARALLEL),
    )
    .option('--fresh', "first forget this trainer's cached trials on this data");
}

export async function trainerOf(flags: TrainerFlags): Promise<Trainer | undefined> {
  const { trainer, metric, lowerIsBetter, higherIsBetter, holdOut, parallel, fresh } = flags;
  if (trainer === undefined) {
    const given = Object.entries({
      metric,
      lowerIsBetter,
      higherIsBetter,
      holdOut,
      parallel,
      fresh,
    });
    const [stray] = given.find(([, value]) => value !== undefined) ?? [];
    const flag = stray?.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (flag) throw new UsageError(`--${flag} is for your own trainer. Give one with --trainer.`);
    return undefined;
  }
  const { command, cwd } = await checkTrainer({ command: trainer });
  const direction = higherIsBetter ? false : lowerIsBetter;
  return {
    command,
    cwd,
    metric: metric || undefined,
    lowerIsBetter: direction,
    holdOut,
    parallel,
    fresh,
  };
}

function describeTrial(trial: Trial, setting: Setting): string {
  const [{ values, training }, [main]] = [trial, setting.measures];
  if (!training || training.failure) return 'failed';
  const figure = `${main} ${values[main]?.toFixed(measureOf(main, setting).decimals)}`;
  if (!training.reused) return `${figure} in ${formatDuration(training.seconds)}`;
  return `${figure}, ${training.reused === 'cache' ? 'from the cache' : 'as an equal subset'}`;
}

/** A line for each trial as it ends, also in a log. On a terminal, the trainer's last line too. */
export function trainerListener(): (update: Update) => void {
  let [setting, ended] = [{} as Setting, 0];
  const shownTails = new Set<string>();
  return (update) => {
    if (update.type === 'setting') setting = update.setting;
    if (update.type === 'training' && process.stderr.isTTY && update.running.length > 0) {
      const [{ title, seconds, line }, ...others] = update.running;
      const more = others.length > 0 ? ` and ${others.length} more` : '';
      const text = `${title}${more}, ${formatDuration(seconds)}${line && `: ${line}`}`;
      clearProgress();
      process.stderr.write(printable(text).slice(0, (process.stderr.columns || 80) - 1));
    }
    if (update.type !== 'trial') return;
    const [{ trial }, total] = [update, (setting.trialsPerSeed ?? 0) * setting.request.seeds];
    tell(`[${++ended}/${total}] ${trialTitle(trial, setting)}: ${describeTrial(trial, setting)}`);
    for (const { title, message, tail, log } of failuresIn(trial, setting)) {
      const lines = shownTails.has(tail) || !tail ? [] : tail.split('\n');
      shownTails.add(tail);
      const whose = trial.training?.failure?.log === log ? '' : `${title}: `;
      const said = [whose + message, ...lines.map((line) => `| ${line}`), `The whole log: ${log}`];
      tell(said.map((line) => `  ${line}`).join('\n'));
    }
  };
}
