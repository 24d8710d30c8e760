/** The file parameters by which methods and steps take signals from the curator's own model. */
import type {
  Declarations,
  FileParameter,
  SignalKind,
} from '../../../protocol/methods/parameters.ts';

/** The one parameter for a recorded run. `use` says what is taken from it. */
export function recordingParameter(
  signal: SignalKind,
  use: string,
): { dynamics: FileParameter & { stage: 'fit' } } {
  const help = `Your own model's training, in place of the proxy's: a recorder's folder, or an array of epochs × rows × classes. ${use}`;
  return {
    dynamics: { type: 'file', title: 'Recorded run', help, stage: 'fit', default: '', signal },
  };
}

export const difficultySource = recordingParameter('dynamics', 'It gives the difficulty.');

export const labelNoiseSources = {
  probabilities: {
    type: 'file',
    title: 'Your probabilities',
    help: "Your model's out-of-sample probabilities, a column a class or label, or its predicted numbers, in place of the proxy's.",
    stage: 'fit',
    default: '',
    signal: 'labelNoise',
  },
  ...recordingParameter('labelNoise', 'It judges the labels.'),
} as const satisfies Declarations;

/** For a method that ranks by difficulty, and also checks the labels. */
export const checkedDifficultySources = {
  probabilities: {
    ...labelNoiseSources.probabilities,
    help: "Your model's out-of-sample probabilities, a column a class or label, or its predicted numbers, to judge the labels by.",
  },
  dynamics: {
    ...recordingParameter(
      'dynamics',
      'It gives the difficulty and, unless you give probabilities, judges the labels.',
    ).dynamics,
    secondarySignal: 'labelNoise',
  },
} as const satisfies Declarations;
