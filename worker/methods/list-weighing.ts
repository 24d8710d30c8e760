import { cops } from './cops/cops.ts';
import { influence } from './influence/influence.ts';
import type { Method } from './method.ts';
import { pds } from './pds/pds.ts';

export const weighingMethods: Method[] = [cops, influence, pds];
