/** How each kind of experiment is shown, in the window, on the command line and in a report. */
import type { ExperimentKind } from './requests.ts';

export interface Axis {
  /** `rows` runs across the budgets. The others run along each trial's curve. */
  by: 'rows' | 'x' | 'seconds';
  /** As in "Accuracy against steps". */
  name: string;
  title: string;
  log: boolean;
}

export interface KindOfExperiment {
  /** What one run is called. */
  noun: string;
  /** What it compares. */
  subject: string;
  /** The methods that every other is judged against, and what a sentence calls them. */
  baselines: Record<string, string>;
  /** What a budget counts. */
  unit: string;
  /** The titles of the columns for a trial's `rows` and `seconds`. */
  rows: string;
  seconds?: string;
  axes: Axis[];
}

export const experimentKinds: Record<ExperimentKind, KindOfExperiment> = {
  compare: {
    noun: 'comparison',
    subject: 'Selection methods',
    baselines: { random: 'random' },
    unit: 'row',
    rows: 'Rows',
    seconds: 'Selection time',
    axes: [{ by: 'rows', name: 'budget', title: 'Rows kept (log scale)', log: true }],
  },
  simulate: {
    noun: 'simulation',
    subject: 'Labelling methods',
    baselines: { random: 'random' },
    unit: 'label',
    rows: 'Labels',
    seconds: 'Time for a batch',
    axes: [{ by: 'x', name: 'labels spent', title: 'Labels spent', log: false }],
  },
  race: {
    noun: 'comparison',
    subject: 'Schedules',
    baselines: { rs2: 'RS2', random: 'fixed random' },
    unit: 'row',
    rows: 'Rows used',
    seconds: 'Choosing',
    axes: [
      { by: 'x', name: 'steps', title: 'Gradient steps (log scale)', log: true },
      {
        by: 'seconds',
        name: 'seconds',
        title: 'Seconds, choosing included (log scale)',
        log: true,
      },
    ],
  },
  compress: {
    noun: 'compression',
    subject: 'Pruning methods',
    baselines: { magnitude: 'magnitude', uniform: 'uniform' },
    unit: 'weight',
    rows: 'Weights',
    axes: [{ by: 'rows', name: 'weights kept', title: 'Weights kept (log scale)', log: true }],
  },
};
