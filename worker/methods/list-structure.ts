import type { Method } from './method.ts';
import { protras } from './protras/protras.ts';
import { ses } from './ses/ses.ts';

export const structureMethods: Method[] = [ses, protras];
