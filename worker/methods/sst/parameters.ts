import type { Declarations, ValuesOf } from '../../../protocol/methods/parameters.ts';

export const CITATION = 'Spaced Scheduling for Large Language Model Training';

/** How the paper's algorithm is read, in either form. */
export const READING =
  "The slope is signed, and a source's share is a share of the whole pool, as in the paper's text and unlike its algorithm box. What a source is too small for goes to the others, and each gets a row where the budget allows. The paper's threshold for a flat loss suits only runs like its own, so by default it is scaled to the stretch's length and to the loss.";

export const slidingParameters = {
  shares: {
    type: 'choice',
    title: 'Shares',
    help: "What a source's share follows: its median perplexity, nothing, or its size.",
    stage: 'select',
    default: 'perplexity',
    choices: ['perplexity', 'equal', 'size'],
  },
  pooled: {
    type: 'boolean',
    title: 'One window for all',
    help: 'Rank all rows together, whatever their source.',
    stage: 'select',
    default: false,
  },
  shift: {
    type: 'number',
    title: 'Shift',
    help: "The share of its percentile by which a window's centre moves. At 0 it stays.",
    stage: 'select',
    default: 0.1,
    min: 0,
    max: 0.9,
  },
  flatness: {
    type: 'number',
    title: 'Flat below',
    help: "The paper's threshold for the slope of the loss. A flat loss moves no window.",
    stage: 'select',
    default: 0.001,
    min: 0,
    max: 1,
  },
  scaleFree: {
    type: 'boolean',
    title: 'Scale the threshold',
    help: 'Lowers the threshold in proportion for a stretch of over 50 steps, and for a loss below 1. Without it, a long run hardly ever moves a window.',
    stage: 'select',
    default: true,
  },
} as const satisfies Declarations;

export type Sliding = ValuesOf<typeof slidingParameters>;
