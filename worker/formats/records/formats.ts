import type { Format } from '../format.ts';

export const recordFormats: Format[] = [];
