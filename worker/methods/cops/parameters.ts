import type { Declarations } from '../../../protocol/methods/parameters.ts';

import { recordingParameter } from '../../signals/providers/parameters.ts';

export const clipParameters = {
  cap: {
    type: 'number',
    title: 'Chance cap (percentile)',
    help: "The paper's alpha. Rows more uncertain than this are no likelier to be drawn; 100 is no cap.",
    stage: 'select',
    default: 50,
    min: 0,
    max: 100,
  },
  floor: {
    type: 'number',
    title: 'Weight floor (percentile)',
    help: "The paper's beta. Rows less uncertain than this weigh no more; 100 makes all weights equal.",
    stage: 'select',
    default: 50,
    min: 0,
    max: 100,
  },
} as const satisfies Declarations;

export const probeParameters = {
  models: {
    type: 'integer',
    title: 'Probe models',
    help: 'How many models are compared. With more, each learns from fewer rows.',
    stage: 'fit',
    default: 10,
    min: 3,
    max: 50,
  },
  penalty: {
    type: 'number',
    title: 'Ridge penalty',
    help: 'Larger makes the probe models smoother and less sure of themselves.',
    stage: 'fit',
    default: 0.01,
    min: 0.0001,
    max: 100,
  },
  ...recordingParameter('committee', 'Its runs, or its late epochs, replace the probe models.'),
} as const satisfies Declarations;
