import { statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { SAMPLE } from '../../protocol/dataset/dataset.ts';
import { InputError, UsageError } from '../../protocol/errors.ts';
import type { InputPart, RecipeInput } from '../../protocol/methods/results.ts';
import { listed } from '../../protocol/words.ts';
import type { Job } from '../compute/job.ts';
import { sampleFiles } from '../dataset/sources/sample.ts';
import { fingerprintOf } from '../dataset/sources/source-fingerprint.ts';
import { encoderInput, isModelFolder, parameterInput } from '../export/recipe-inputs.ts';
import { explain } from '../formats/byte-reader.ts';
import { findRecording } from '../formats/recording/folder.ts';
import type { Located } from './plan.ts';

/** A path on the command line, and the part that its flag gives it. */
export interface Offered {
  path: string;
  part: InputPart | undefined;
}

const FOR_NEW_DATA = ' To run its rules on other data, give --apply in place of --recipe.';

function kindAt(path: string): 'folder' | 'file' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    return undefined;
  }
}

/** Whether a path holds an input's content. Each is read once. */
function matcher(job: Job): (path: string, input: RecipeInput) => Promise<boolean> {
  const hashes = new Map<string, string | undefined>();
  return async (path, { part, sha256 }) => {
    const isEncoder = part === 'encoder';
    if (isEncoder && kindAt(path) !== 'folder') return false;
    const isSignals =
      part === 'parameter' && (findRecording(path) !== undefined || isModelFolder(path));
    // A folder may have been hashed in an earlier version's way, which is tried for a known hash.
    const key = `${isEncoder} ${isSignals} ${kindAt(path) === 'folder' && sha256} ${path}`;
    if (!hashes.has(key)) {
      job.progress(`Checking ${basename(path)}`, 0);
      const inputOf = isEncoder ? encoderInput : isSignals && parameterInput;
      const reading = inputOf ? inputOf(path, job) : fingerprintOf(path, { sha256 }, job);
      hashes.set(key, (await reading.catch((error) => explain(path, error)))?.sha256);
    }
    return hashes.get(key) === sha256;
  };
}

/**
 * Finds each input by its content: among the paths on the command line, whatever they are called,
 * and else under its own name, in or beside those, beside the recipe, or in the working folder.
 */
export async function locate(
  recipePath: string,
  inputs: RecipeInput[],
  named: Offered[],
  job: Job,
): Promise<Located[]> {
  const [file, holds] = [basename(recipePath), matcher(job)];
  const given = named.flatMap(({ path, part }) =>
    (path === SAMPLE && !part ? sampleFiles : [path]).map((each) => ({ path: each, part })),
  );
  const absent = given.find(({ path }) => !kindAt(path));
  if (absent) throw new InputError(`${absent.path}: there is no such file.`);
  const all = given.map(({ path, part }) => ({
    path: (part === 'parameter' && findRecording(path)?.path) || resolve(path),
    part,
  }));
  const around = all.filter(({ path }) => inputs.some(({ file }) => kindAt(join(path, file))));
  const offered = all.filter((each) => !around.includes(each));
  const folders = new Set([
    ...around.map(({ path }) => path),
    ...all.map(({ path }) => dirname(path)),
    dirname(resolve(recipePath)),
    resolve(),
  ]);
  const changed = (path: string): InputError =>
    new InputError(
      `${path} is not the ${basename(path)} that ${file} was made from: it has changed.${FOR_NEW_DATA}`,
    );

  const located = new Map<RecipeInput, Located>();
  for (const { path, part } of offered) {
    const same: RecipeInput[] = [];
    for (const input of inputs) if (await holds(path, input)) same.push(input);
    if (same.length === 0) {
      if (inputs.some((input) => input.file === basename(path))) throw changed(path);
      const names = listed(inputs.map((input) => input.file));
      throw new InputError(
        `${path} has the content of none of the inputs of ${file}: ${names}.${FOR_NEW_DATA}`,
      );
    }
    const fitting = same.filter((input) => !part || (input.part ?? part) === part);
    if (fitting.length === 0)
      throw new UsageError(
        `${file} has ${basename(path)} as its ${same[0].part}, not its ${part}.`,
      );
    const input = fitting.find((each) => !located.has(each));
    if (input) located.set(input, { path, part: input.part ?? part ?? 'data' });
    // A step and the method may read the same file.
    for (const each of fitting)
      if (each.part === 'parameter' && !located.has(each))
        located.set(each, { path, part: each.part });
  }

  for (const input of inputs.filter((each) => !located.has(each))) {
    const namesakes = [...folders].map((folder) => join(folder, input.file)).filter(kindAt);
    const bundled = sampleFiles.filter((path) => basename(path) === input.file);
    let found: string | undefined;
    for (const path of [...bundled, ...namesakes])
      if (!found && (await holds(path, input))) found = path;
    if (found) located.set(input, { path: found, part: input.part ?? 'data' });
    else if (namesakes.length > 0) throw changed(namesakes[0]);
    else {
      const way = input.part === 'encoder' ? 'with --encoder' : 'as DATA';
      throw new InputError(
        `${file} needs ${input.file}, which is neither beside it nor in the working folder. Give its path ${way}.`,
      );
    }
  }
  return inputs.map((input) => located.get(input) as Located);
}
