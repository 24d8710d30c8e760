import type { Format } from '../format.ts';
import { isHdf5 } from '../hdf5/signature.ts';
import { isMat } from '../mat/signature.ts';
import { isNpy, readNpy } from '../npy.ts';
import { tableFormats } from '../table-formats.ts';
import { isTorch } from '../torch/signature.ts';
import { isFastText, readFastText } from '../words/fasttext.ts';
import { isWordVectors, readWordVectors } from '../words/word-vectors.ts';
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
  // Text goes by these two names as well: .pt for Portuguese, and .mat for a printed matrix.
  {
    recognises: isTorch,
    extensions: [],
    read: async (source, options) => (await import('../torch/read.ts')).readTorch(source, options),
  },
  {
    recognises: isMat,
    extensions: [],
    read: async (source, options) => (await import('../mat/read.ts')).readMat(source, options),
  },
  {
    recognises: isHdf5,
    extensions: ['h5', 'hdf5'],
    read: async (source, options) => (await import('../hdf5/read.ts')).readHdf5(source, options),
  },
  { recognises: isIdx, extensions: ['idx1-ubyte', 'idx3-ubyte'], read: readIdx },
  ...tableFormats,
  { recognises: isLibsvm, extensions: ['libsvm', 'svmlight', 'svm'], read: readLibsvm },
  { recognises: isFastText, extensions: [], read: readFastText },
  { recognises: isWordVectors, extensions: [], read: readWordVectors },
];
