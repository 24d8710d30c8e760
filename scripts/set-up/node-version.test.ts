import { expect, test } from 'vitest';
import { checkNodeVersion } from './node-version.mjs';

test.each(['20.19.0', '20.20.2', '22.12.0', '24.0.0'])('accepts Node %s', (version) => {
  expect(() => checkNodeVersion(version)).not.toThrow();
});

test.each(['18.20.4', '20.9.0', '21.7.3', '22.11.0'])('refuses Node %s by name', (version) => {
  expect(() => checkNodeVersion(version)).toThrow(`This is ${version}.`);
});
