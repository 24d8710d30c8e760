import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { parseProject } from '../server/projects/format.ts';
import { Random } from '../worker/compute/random.ts';
import { animalsPlace, labelOf, relabel, serve, textOf } from './projects.fixture.ts';

const unix = process.platform !== 'win32';
const [KILLS, LANES] = [100, 2];

/** Edit n gives row n % 120 the label "n % 7", so a history says which edits it holds. */
const nthEdit = (n) => relabel(n % 120, `class ${n % 7}`);

async function killAgainAndAgain(random: Random, kills: number) {
  const place = animalsPlace();
  let app = await serve(place, 'data/animals.csv');
  const { path } = await app.saveAs('week.winnow');
  let [saved, cutShort] = [0, 0];
  for (let kill = 0; kill < kills; kill++) {
    const { id } = await app.current();
    await app.resultOf(id, 'edit', { step: { edit: nthEdit(saved) } });
    let acknowledged = saved + 1;
    const editing = (async () => {
      for (; acknowledged < saved + 1000; acknowledged++)
        await app.resultOf(id, 'edit', { step: { edit: nthEdit(acknowledged) } });
    })().catch(() => cutShort++);
    await sleep(40 * random.next());
    app.server.child.kill('SIGKILL');
    await Promise.all([editing, app.server.exited]);

    const { edits, applied } = parseProject(path, textOf(path)).history;
    // The edit that was under way may have been saved without an answer.
    expect([acknowledged, acknowledged + 1]).toContain(applied);
    expect(edits).toEqual(Array.from({ length: applied }, (_, n) => nthEdit(n)));
    saved = applied;
    app = await serve(place, 'week.winnow');
    expect(labelOf(await app.onOpen('summary'), (saved - 1) % 120)).toBe(
      `class ${(saved - 1) % 7}`,
    );
  }
  await app.edit(nthEdit(saved));
  await app.server.stop();
  expect(readdirSync(place.folder).filter((name) => name.startsWith('.'))).toEqual([]);
  return cutShort;
}

test.runIf(unix)(
  `every acknowledged edit survives ${KILLS} kills of the server`,
  { timeout: 900_000 },
  async () => {
    const lanes = Array.from({ length: LANES }, (_, lane) =>
      killAgainAndAgain(new Random(lane), KILLS / LANES),
    );
    expect(await Promise.all(lanes)).toEqual(lanes.map(() => KILLS / LANES));
  },
);

/** To the server, a limit on the size of its files is a disk that fills up in the middle of a write. */
const limitFiles = ({ child }, bytes) =>
  spawnSync('prlimit', ['--pid', String(child.pid), `--fsize=${bytes}:`]);

test.runIf(spawnSync('prlimit', ['--version']).status === 0)(
  'on a full disk the project stays whole, an edit is refused, and saving resumes when there is room',
  async () => {
    const place = animalsPlace();
    const app = await serve(place, 'data/animals.csv');
    await app.edit({ drop: [1] });
    const { path } = await app.saveAs('week.winnow');
    const before = textOf(path);

    limitFiles(app.server, before.length + 10);
    await expect(app.edit({ drop: [2] })).rejects.toThrow(
      /week\.winnow cannot be written.*not made/,
    );
    expect((await app.onOpen('summary')).edits.dropped).toBe(1);
    const search = { text: 'cat', columns: [] };
    expect((await app.change({ view: { search } })).failure).toContain('cannot be written');
    limitFiles(app.server, Math.floor(before.length / 2));
    await expect(app.saveAs('other.winnow')).rejects.toThrow('other.winnow cannot be written');
    expect(textOf(path)).toBe(before);
    // A save in the background has a draft for a moment.
    await expect
      .poll(() => readdirSync(place.folder).filter((name) => /other|\.part$/.test(name)))
      .toEqual([]);

    limitFiles(app.server, 'unlimited');
    await app.edit({ drop: [3] });
    expect((await app.project()).failure).toBeNull();
    expect(parseProject(path, textOf(path))).toMatchObject({
      history: { edits: [{ drop: [1] }, { drop: [3] }] },
      view: { search },
    });
  },
);

test('where no project can be made, the data still opens and Save As gives it a place', async () => {
  const place = animalsPlace();
  const blocked = place.withEnvironment({ WINNOW_DATA_DIR: place.path('data/animals.csv') });
  const app = await serve(blocked, 'data/animals.csv');
  expect((await app.project()).failure).toContain('cannot be written');
  await expect(app.edit({ drop: [1] })).rejects.toThrow('Use Save As');
  await expect(app.saveAs('kept')).resolves.toMatchObject({ name: 'kept', failure: null });
  expect((await app.edit({ drop: [1] })).edits.dropped).toBe(1);
});
