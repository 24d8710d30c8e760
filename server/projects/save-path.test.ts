import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { contentsIn, emptyFolder } from './contents.fixture.ts';
import { ProjectStore } from './project-store.ts';
import { Project } from './project.ts';

function projectBeside(name) {
  const root = emptyFolder();
  const store = new ProjectStore(join(root, 'store'), () => false);
  const [project, folder] = [Project.named('birds.csv', contentsIn(root), store), join(root, name)];
  onTestFinished(() => project.close());
  mkdirSync(folder);
  return { project, folder };
}

test.each(['/', '', '/.'])('Save As to a folder and "%s" keeps the name', async (ending) => {
  const { project, folder } = projectBeside('work');
  await project.saveAs(folder + ending, false);
  expect(project.state.name).toBe('birds');
  expect(readdirSync(folder)).toContain('birds.winnow');
});

test.each([
  ['missing/', 'There is no folder'],
  ['.winnow', 'Give the project a name'],
  [' .WINNOW', 'Give the project a name'],
  ['missing/..', 'Give the project a name'],
])('Save As refuses "%s" and writes nothing', async (name, reason) => {
  const { project, folder } = projectBeside('work');
  await expect(project.saveAs(`${folder}/${name}`, false)).rejects.toThrow(reason);
  expect(readdirSync(folder)).toEqual([]);
});

test('agreeing to replace a folder does not replace the project inside it', async () => {
  const { project, folder } = projectBeside('old.winnow');
  writeFileSync(join(folder, 'birds.winnow'), 'theirs');
  await expect(project.saveAs(folder, true)).rejects.toThrow('exists already');
  expect(readFileSync(join(folder, 'birds.winnow'), 'utf8')).toBe('theirs');
});
