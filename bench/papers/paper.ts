/** What each file here declares: a paper's claim, and the experiment that tests it. */

/** A figure for each seed. Runs are paired by their position. */
export type Runs = number[];

/** One direction that the paper claims. Its verdict is computed, by the rule that Compare uses. */
export interface Check {
  /** As a clause, such as "HyperCore beats all rows at 40% noise". */
  claim: string;
  /** What the paper says is the better. */
  ahead: Runs;
  behind: Runs;
  lowerIsBetter?: boolean;
  /** The claim is only that `ahead` trails by less than this, a margin taken from the paper. */
  within?: number;
  /** For a percentage of test rows, their number: their sampling error then counts too. */
  testRows?: number;
  /** Of the gap. The default is 1. */
  decimals?: number;
}

export interface Table {
  /** The first cell of the header, which names the measure, such as "Test accuracy, %". */
  measure: string;
  columns: string[];
  /** A name, and then a cell for each column. */
  rows: [string, ...(Runs | string)[]][];
  decimals?: number;
}

export interface Outcome {
  /** For the summary: the method, then random, and perhaps the paper's own rival. */
  headline: { measure: string; runs: Record<string, Runs>; decimals?: number };
  checks: Check[];
  tables: Table[];
}

/** The variables that name the folders of public data. */
export type PublicData = 'CIFAR10' | 'GSM8K' | 'BANKING77';

/** What the page says of a paper. */
export interface Description {
  /** Such as "HyperCore". The paper's title comes from the method's declaration. */
  name: string;
  /** For the summary, in a line: the claim, with the paper's figures and their table. */
  claim: string;
  /** For the summary, in a line: the data, the learner and the budget. */
  experiment: string;
  /** A paragraph: the rest of the method, and how it departs from the paper's experiment. */
  setting: string;
  /** The likely reason why a check fails. It is shown only while one does, and is needed then. */
  reason?: string;
}

export interface Paper extends Description {
  needs: PublicData[];
  run(): Promise<Outcome> | Outcome;
}

/** The ids of the methods that implement the papers, which are also the names of the files here. */
export const paperIds = [
  ...['hypercore', 'bws', 'ses', 'influence', 'cops', 'protras'],
  ...['usl', 'cluster-margin', 'eer', 'dash'],
  ...['rs2', 'srs', 'selective-backprop', 'mcl', 'acs', 'corenet'],
  ...['lark', 'tokentune', 'sst', 'pds'],
];
