import { expect, test } from 'vitest';
import { resolveParameters } from '../protocol/methods/parameters.ts';
import { findMethod } from '../worker/methods/registry.ts';
import { parseSettings } from './settings.ts';

const declared = findMethod('subset', 'hypercore').parameters;
const read = (...settings) => resolveParameters(declared, parseSettings(declared, settings));

test('settings take their declared types, and class names may hold any character', () => {
  expect(read('crossFit=always', 'steps=40', 'radius.a.b=c=1.5', 'radius.7=0')).toMatchObject({
    crossFit: 'always',
    steps: 40,
    hidden: 32,
    radius: [
      ['a.b=c', 1.5],
      ['7', 0],
    ],
  });
});

test.each([
  ['stepz=1', /no parameter "stepz".*steps/],
  ['constructor=1', /no parameter/],
  ['steps=1.5', /whole number from 1/],
  ['steps=', /whole number/],
  ['steps', /Write steps=VALUE/],
  ['crossFit=maybe', /auto or always or never/],
  ['radius=2', /radius.CLASS=NUMBER/],
  ['radius.a=-1', /zero or more/],
])('%s is refused', (setting, message) => expect(() => read(setting)).toThrow(message));
