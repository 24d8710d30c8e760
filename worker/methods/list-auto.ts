import type { Method } from './method.ts';

export const autoMethods: Method[] = [];
