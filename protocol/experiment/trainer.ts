/** The curator's own training code as the judge of a comparison. */
import { z } from 'zod';

export const MOST_PARALLEL = 64;

export const trainerOptions = {
  /** The metric that ranks the methods. Left out: accuracy, or else the first that is reported. */
  metric: z.string().min(1).optional(),
  /** Of that metric. Left out: it is guessed from the name. */
  lowerIsBetter: z.boolean().optional(),
  /** Sets a fifth of the rows aside for a trainer that has no test set, unless there is a test split. */
  holdOut: z.boolean().optional(),
  /** How many trials run at once. Left out: one. */
  parallel: z.int().min(1).max(MOST_PARALLEL).optional(),
  /** First forgets this trainer's cached results on this data. */
  fresh: z.boolean().optional(),
};

/** A program and its arguments, with placeholders such as `{rows}`, and the folder that it runs in. */
const command = { command: z.array(z.string()).min(1), cwd: z.string().optional() };

export const trainer = z.union([
  z.strictObject({ ...command, ...trainerOptions }),
  /** Whoever made the call trains. Results are cached under this name, unless it is empty. */
  z.strictObject({ caller: z.string(), ...trainerOptions }),
]);
export type Trainer = z.infer<typeof trainer>;
export type TrainerOptions = z.infer<z.ZodObject<typeof trainerOptions>>;

/** As `command`, but it may also be the text that the curator typed. */
export const typedCommand = z.strictObject({
  command: z.union([z.string(), command.command]),
  cwd: command.cwd,
});
export type TypedCommand = z.infer<typeof typedCommand>;

/** What would run, for the curator to confirm. */
export interface CheckedCommand {
  command: string[];
  /** Absolute. */
  cwd: string;
  /** The file that the first word stands for. */
  program: string;
}

/** Null stands for a figure that is not finite, which JSON cannot spell. */
export const trialAnswer = z.strictObject({
  ticket: z.string(),
  /** Left out: they are in the trial's metrics file. */
  metrics: z.record(z.string(), z.number().nullable()).optional(),
  /** Why the training failed, in a line. */
  error: z.string().optional(),
  /** More about the failure, such as a traceback. */
  log: z.string().optional(),
});
export type TrialAnswer = z.infer<typeof trialAnswer>;

/** One run of the trainer, or the use of an earlier one. */
export const training = z.object({
  /** What the run took, also where it is reused. */
  seconds: z.number(),
  /** From the cache on disk, or from a trial of this comparison with the same subset and seed. */
  reused: z.enum(['cache', 'equal']).optional(),
  /** `tail` is the end of the trainer's output, and `log` the file with all of it. */
  failure: z.object({ message: z.string(), tail: z.string(), log: z.string() }).optional(),
});
export type Training = z.infer<typeof training>;

/** One of the figures that the trainer reports. It is shown in the trainer's own unit. */
export const metric = z.object({
  name: z.string(),
  higherIsBetter: z.boolean(),
  decimals: z.int().min(0).max(20),
});
export type Metric = z.infer<typeof metric>;

/** A trial that the trainer is working on. `line` is the last that it printed. */
export interface RunningTrial {
  title: string;
  seconds: number;
  line: string;
}

export type TrainerUpdate =
  /** Asks the caller to train on the trial whose `trial.json` is at this path, and to `answerTrial`. */
  | { type: 'train'; ticket: string; trial: string }
  /** A few times a second while a trainer works, and with none once it has stopped. */
  | { type: 'training'; running: RunningTrial[] };
