import type { Format } from '../format.ts';
import { isNpy, readNpy } from '../npy.ts';
import { tableFormats } from '../table-formats.ts';
import { isIdx, readIdx } from './idx.ts';
import { isLibsvm, readLibsvm } from './libsvm.ts';
import { isNpz, readNpz } from './npz.ts';
import { isSafetensors } from './safetensors-signature.ts';

export const arrayFormats: Format[] = [
  { recognises: ({ head }) => isNpy(head), extensions: ['npy'], read: readNpy },
  { recognises: isNpz, extensions: ['npz'], read: readNpz },
  {
    recognises: isSafetensors,
    extensions: ['safetensors'],
    read: async (source, options) =>
      (await import('./safetensors.ts')).readSafetensors(source, options),
  },
  { recognises: isIdx, extensions: ['idx1-ubyte', 'idx3-ubyte'], read: readIdx },
  ...tableFormats,
  { recognises: isLibsvm, extensions: ['libsvm', 'svmlight', 'svm'], read: readLibsvm },
];
