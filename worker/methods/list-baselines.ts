import type { Method } from './method.ts';

export const baselinesMethods: Method[] = [];
