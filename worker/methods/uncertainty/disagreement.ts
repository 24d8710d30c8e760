import type { Declarations } from '../../../protocol/methods/parameters.ts';
import { COMMITTEE_SIZE } from '../../signals/committee.ts';
import { recordingParameter } from '../../signals/providers/parameters.ts';
import { entropyOf } from './measures.ts';

/** Probabilities come as float32, so information below this is rounding. */
const NEGLIGIBLE = 1e-7;

export const NO_DISAGREEMENT =
  'The models do not disagree about any of these rows, so this batch is random.';

export const disagreementWords = {
  name: 'Disagreement',
  help: "BALD: what the row's label would tell about the model, in nats.",
};

export function snapped(gain: number): number {
  return gain < NEGLIGIBLE ? 0 : gain;
}

/** A row's probabilities, averaged over the models. */
export function consensusOf(votes: Float32Array, classes: number): Float64Array {
  const consensus = new Float64Array(classes);
  const share = classes / votes.length;
  for (let start = 0; start < votes.length; start += classes) {
    for (let at = 0; at < classes; at++) consensus[at] += share * votes[start + at];
  }
  return consensus;
}

/** BALD: the entropy of the mean probabilities, less the mean of the models' own entropies. */
export function disagreementOf(votes: Float32Array, consensus: Float64Array): number {
  return snapped(entropyOf(consensus) - (entropyOf(votes) * consensus.length) / votes.length);
}

export const committeeParameters = {
  models: {
    type: 'integer',
    title: 'Plausible models',
    help: 'How many classifiers to draw from the posterior. More give steadier scores.',
    stage: 'fit',
    default: COMMITTEE_SIZE,
    min: 2,
    max: 500,
  },
  posterior: {
    type: 'choice',
    title: 'Draw the models by',
    help: 'Dropout in a small network follows a target best. Laplace draws linear classifiers, which spread a batch over more classes.',
    stage: 'fit',
    default: 'dropout',
    choices: ['dropout', 'laplace'],
  },
  probabilities: {
    type: 'file',
    title: 'Your own models',
    help: 'In place of the proxy: a .npy array of models × rows × classes. Each model must be the same for every row.',
    stage: 'fit',
    default: '',
    signal: 'committee',
  },
  ...recordingParameter(
    'committee',
    'Its runs or late epochs are the models, and must have predicted the unlabelled rows.',
  ),
} as const satisfies Declarations;
