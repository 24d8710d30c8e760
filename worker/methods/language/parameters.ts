import type { Declarations } from '../../../protocol/methods/parameters.ts';

/** Every method that reads token signals declares these. */
export const signalParameters = {
  signals: {
    type: 'file',
    title: 'Token signals',
    help: "Your model's scores for each token. Without them a small built-in model stands in.",
    stage: 'fit',
    default: '',
    signal: 'tokens',
  },
} as const satisfies Declarations;
