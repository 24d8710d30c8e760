import type { Declarations } from '../../../protocol/methods/parameters.ts';

/** Every method that reads token signals declares these. */
export const signalParameters = {
  signals: {
    type: 'file',
    title: 'Token signals',
    help: "Your model's scores for each token, from a file.",
    stage: 'fit',
    default: '',
    signal: 'tokens',
  },
  model: {
    type: 'model',
    title: 'Language model',
    help: 'A pretrained model that scores the tokens on this machine. Without it or `signals`, a small built-in model stands in.',
    stage: 'fit',
    default: '',
  },
} as const satisfies Declarations;

/** For the methods that set a model's scores against a better one's. */
export const pairedSignalParameters = {
  ...signalParameters,
  referenceModel: {
    type: 'model',
    title: 'Reference model',
    help: 'A better model with the same tokenizer. It is needed with `model`.',
    stage: 'fit',
    default: '',
  },
} as const satisfies Declarations;
