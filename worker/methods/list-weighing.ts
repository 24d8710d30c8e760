import type { Method } from './method.ts';

export const weighingMethods: Method[] = [];
