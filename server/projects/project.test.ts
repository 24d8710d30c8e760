import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { contentsIn, emptyFolder } from './contents.fixture.ts';
import { parseProject } from './format.ts';
import { projectText } from './journal.ts';
import { ProjectFile } from './project-file.ts';
import { ProjectStore } from './project-store.ts';
import { Project } from './project.ts';

const noEdits = () => ({ history: { edits: [], applied: 0 } });
const editsIn = (path) => parseProject(path, readFileSync(path, 'utf8')).history.applied;

function savedProject() {
  const folder = emptyFolder();
  const path = join(folder, 'work', 'p.winnow');
  mkdirSync(join(folder, 'work'));
  writeFileSync(
    path,
    projectText(path, contentsIn(folder), (each) => each),
  );
  const projectStore = new ProjectStore(join(folder, 'store'), () => false);
  const open = async () => {
    const project = new Project(...(await ProjectFile.open(path, projectStore)), projectStore);
    onTestFinished(() => project.close());
    return project;
  };
  return { folder, path, open };
}

test('a file that another program has changed is not written over; one only touched or deleted is', async () => {
  const { path, open } = savedProject();
  const [project, text] = [await open(), readFileSync(path, 'utf8')];
  writeFileSync(path, 'theirs');
  await expect(project.commit(noEdits)).rejects.toThrow('changed by another program');
  expect([readFileSync(path, 'utf8'), project.contents.history.applied]).toEqual(['theirs', 1]);

  writeFileSync(path, text);
  utimesSync(path, 1, 1);
  await project.commit(noEdits);
  rmSync(path);
  expect([await project.keep(() => ({})), editsIn(path)]).toEqual([null, 0]);
});

test('Save As replaces a file only when told to, never one that is open, and leaves the old one', async () => {
  const [{ folder, path, open }, busy] = [savedProject(), savedProject()];
  const [project, other] = [await open(), join(folder, 'other.winnow')];
  await busy.open();
  writeFileSync(other, 'theirs');
  await expect(project.saveAs(other, false)).rejects.toThrow('exists already');
  await expect(project.saveAs(join(folder, 'other'), true)).rejects.toThrow('exists already');
  await expect(project.saveAs(busy.path, true)).rejects.toThrow('open in another Winnow');
  await expect(project.saveAs(join(folder, 'no', 'p'), true)).rejects.toThrow('does not exist');
  await project.saveAs(other, true);
  await project.commit(noEdits);
  expect([editsIn(path), editsIn(other)]).toEqual([1, 0]);
  expect(readdirSync(join(folder, 'work'))).toEqual(['p.winnow']);
});

test.runIf(process.seteuid)(
  'a project in a read-only folder opens, stays whole, and is saved elsewhere',
  async () => {
    const { folder, path, open } = savedProject();
    chmodSync(folder, 0o777);
    chmodSync(join(folder, 'work'), 0o555);
    // Permissions do not bind root.
    const isRoot = process.geteuid() === 0;
    if (isRoot) chmodSync(dirname(folder), statSync(dirname(folder)).mode | 0o011);
    if (isRoot) process.seteuid(65534);
    try {
      const project = await open();
      await expect(project.commit(noEdits)).rejects.toThrow(
        'p.winnow cannot be written: you may not',
      );
      await project.saveAs(join(folder, 'mine'), false);
      await project.commit(noEdits);
    } finally {
      if (isRoot) process.seteuid(0);
      chmodSync(join(folder, 'work'), 0o755);
    }
    expect([editsIn(path), editsIn(join(folder, 'mine.winnow'))]).toEqual([1, 0]);
  },
);
