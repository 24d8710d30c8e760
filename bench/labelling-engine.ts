import type * as Accuracy from '../worker/evaluate/accuracy.ts';
import type * as HiddenLabels from '../worker/evaluate/hidden-labels.ts';
import type * as Edits from '../worker/features/edited.ts';
import type * as Library from '../worker/index.ts';
import type * as Dash from '../worker/methods/dash/dash.ts';
import type * as LabelProxy from '../worker/signals/label-proxy.ts';
import { built } from './built.ts';

export const { listMethods, openDataset } = await built<typeof Library>('index');
export const { accuracyJudge } = await built<typeof Accuracy>('evaluate/accuracy');
export const { revealing } = await built<typeof HiddenLabels>('evaluate/hidden-labels');
export const { Edited } = await built<typeof Edits>('features/edited');
export const { pseudoLabels } = await built<typeof Dash>('methods/dash/dash');
export const { likeliestClasses } = await built<typeof LabelProxy>('signals/label-proxy');
