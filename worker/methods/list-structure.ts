import type { Method } from './method.ts';

export const structureMethods: Method[] = [];
