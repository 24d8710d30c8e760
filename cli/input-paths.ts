import { isProjectPath } from '../protocol/project/project-name.ts';
import { protectSources } from '../worker/index.ts';

/** Every flag that can name a file to read, apart from the dataset's own files and `--set`. */
const INPUT_FLAGS = [
  'edits',
  'pinIn',
  'pinOut',
  'skip',
  'recipe',
  'subset',
  'apply',
  'against',
  'tokenizer',
  'probabilities',
  'signals',
  'dynamics',
  'model',
] as const;

type Flags = { output?: string; saveRecipe?: string; card?: string } & {
  [Flag in (typeof INPUT_FLAGS)[number]]?: unknown;
};

/**
 * Refuses, before any slow work, an output that would replace a file which the command reads. The
 * engine does the same for the files that it reads itself.
 */
export async function protectInputs(paths: string[], flags: Flags): Promise<void> {
  const named = INPUT_FLAGS.flatMap((flag) => flags[flag]).filter(
    (path) => typeof path === 'string',
  );
  const inputs = [...paths.filter(isProjectPath), ...named];
  for (const output of [flags.output, flags.saveRecipe, flags.card])
    if (output) await protectSources(output, 'file', inputs);
}
