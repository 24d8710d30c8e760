import { auto } from './auto/auto.ts';
import type { Method } from './method.ts';

export const autoMethods: Method[] = [auto];
