import type { Format } from '../format.ts';
import { isNpy, readNpy } from '../npy.ts';

export const arrayFormats: Format[] = [
  { recognises: ({ head }) => isNpy(head), extensions: ['npy'], read: readNpy },
];
