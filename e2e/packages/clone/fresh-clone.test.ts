// These clone the last commit, so they see no change that is not in it.
import { readdirSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { workspace } from '../../winnow.fixture.ts';
import { checkout, linkedCommand, testInstalled, typed } from '../installed.fixture.ts';

describe('installed from a git address', () => {
  const user = workspace();
  beforeAll(() => void typed(`npm install "git+${pathToFileURL(checkout)}"`, user.folder));
  afterAll(user.remove);

  testInstalled(() => linkedCommand(user.folder));
});

describe('packed in a clone that has nothing installed or built', () => {
  const [clone, user] = [workspace(), workspace()];
  let printed;
  beforeAll(() => {
    typed(`git clone "${checkout}" .`, clone.folder);
    printed = typed('npm pack', clone.folder);
    const tarball = readdirSync(clone.folder).find((name) => name.endsWith('.tgz'));
    typed(`npm install "${clone.path(tarball)}"`, user.folder);
  });
  afterAll(() => [clone, user].forEach((place) => place.remove()));

  test('the clone is set up once, and `npm start` then finds it ready', () => {
    printed += typed('npm start -- --version', clone.folder);
    expect(printed.match(/Installing|Building/g)).toEqual(['Installing', 'Building']);
  });

  testInstalled(() => linkedCommand(user.folder));
});
