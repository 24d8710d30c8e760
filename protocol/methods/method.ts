import type { Declarations, SignalKind } from './parameters.ts';

/** What a method gives: rows to keep or to label, labels, rows for each step, or a sparse network. */
export type MethodKind = 'subset' | 'queue' | 'pseudo-labels' | 'schedule' | 'model';

/** The command that runs each kind of method. */
export const commandOf: Record<MethodKind, string> = {
  subset: 'select',
  queue: 'queue',
  'pseudo-labels': 'queue',
  schedule: 'schedule',
  model: 'compress',
};

export type Need = 'features' | 'labels' | 'text';

/** From the method's paper and our measurements. Only an end that costs accuracy is declared. */
export interface IntendedBudgets {
  /**
   * `rows` are kept, or are in one labelling batch. `per-class` counts the kept rows or, for a
   * method that learns from labels so far, those labels.
   */
  unit: 'percent' | 'rows' | 'per-class';
  least?: number;
  most?: number;
  /** The range is about training a classifier, and says nothing of data without classes. */
  needsClasses?: boolean;
  /** What to do far outside the range, in a sentence or two. */
  advice: string;
}

/** A method's declaration without its code. Forms, help, validation and docs derive from it. */
export interface MethodInfo<Declared extends Declarations = Declarations> {
  id: string;
  title: string;
  kind: MethodKind;
  /** One plain sentence on when to use it. */
  summary: string;
  /** The paper's title; null where there is no paper. */
  citation: string | null;
  /** Where Winnow departs from the paper. */
  adaptation: string | null;
  /** Where it is known to lose to a random subset. */
  caution: string | null;
  /** Left out where it suits any budget. Far outside these, the curator is warned. */
  intendedBudgets?: IntendedBudgets;
  needs: readonly Need[];
  /**
   * How it serves labels that are numbers, sets or boxes. Without this, a method that needs labels or
   * follows training is refused for them.
   */
  anyTask?: string;
  /** It is for classifiers alone, although it needs no labels. */
  needsClasses?: boolean;
  /** It sets strata against each other, so it needs two, however the labels vary inside one. */
  contrastsStrata?: boolean;
  /** Without needing labels, it uses them where there are two classes, and then only their rows. */
  prefersLabels?: boolean;
  /** It takes `targetParameters`, and measures rows against that trusted set. */
  usesTarget?: boolean;
  /** It takes `proxyParameters`: with a language model as its proxy, it needs text, not labels. */
  textForLabels?: boolean;
  /** It needs labels only to train the proxy, so with a recorded run it does without them. */
  recordingForLabels?: boolean;
  /** For a schedule: it watches a classifier or a language model learn, so it needs data for one. */
  followsTraining?: boolean;
  /** For a schedule: it is for distilling a low-bit student, which every rival in its race trains too. */
  distils?: boolean;
  /** What it asks of a signal provider. */
  signals?: readonly SignalKind[];
  /** Whether it can choose how many rows to keep when given no budget. */
  choosesSize: boolean;
  parameters: Declared;
}

/** Whether it runs on labels that are numbers, sets or boxes. */
export function servesAnyTask(method: MethodInfo): boolean {
  const { anyTask, needs, followsTraining, needsClasses } = method;
  return Boolean(anyTask) || !(needs.includes('labels') || followsTraining || needsClasses);
}

/** Whether it can work through a language model where there is text, and then ignores the labels. */
export function servesText({ textForLabels, followsTraining, needs }: MethodInfo): boolean {
  return Boolean(textForLabels || (followsTraining && !needs.includes('labels')));
}

/** The tasks that it serves, and how. */
export function describeTasks(method: MethodInfo): string {
  if (servesAnyTask(method)) return method.anyTask ? `all. ${method.anyTask}` : 'all';
  return servesText(method) ? 'classification, or any data with text' : 'classification';
}

export interface OfferedMethod extends MethodInfo {
  /** Why the open dataset cannot serve it; null when it can. */
  unavailable: string | null;
}
