/** A trainer's command: from the text that was typed to a program and its arguments. No shell is involved. */
import type { Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { parseArgsStringToArgv } from 'string-argv';
import which from 'which';
import { UsageError } from '../../../protocol/errors.ts';
import type { CheckedCommand, TypedCommand } from '../../../protocol/experiment/trainer.ts';
import { quoted } from '../../../protocol/words.ts';

/** Each is also an environment variable: `{test_rows}` is `WINNOW_TEST_ROWS`. */
export const placeholders = [
  'rows',
  'weights',
  'labels',
  'table',
  'masks',
  'dataset',
  'test_dataset',
  'test_rows',
  'test_labels',
  'validation_rows',
  'validation_labels',
  'metrics',
  'trial',
  'folder',
  'seed',
  'method',
  'budget',
  'count',
] as const;
export type Placeholder = (typeof placeholders)[number];
export type Placed = Partial<Record<Placeholder, string>>;

const PLACEHOLDER = new RegExp(`\\{(${placeholders.join('|')})\\}`, 'g');
/** Braces elsewhere may be code or JSON, and are left alone. */
const MEANT_AS_PLACEHOLDER = /^(?:-[\w.-]*=|[\w.]+=)?(\{[\w-]+\})$/;
const QUOTED = /"[^"]*"|'[^']*'/g;
const SHELL_SYNTAX = /&&|\|\||\d?>>?|[|<`]|[;&](?=\s|$)|\$[{(]?\w+[})]?/;
const INTERPRETER = /^(python[\d.]*|node|(ba|z)?sh|Rscript|julia|torchrun|accelerate|uv)$/;
const NO_SHELL = "The trainer's command is not run by a shell";

function withHome(path: string): string {
  return path.replace(/^~(?=[/\\]|$)/, homedir);
}

/** Quotes group words. A backslash is an ordinary character, but for one that continues a line. */
export function splitCommand(typed: string): string[] {
  const text = typed.replace(/\s\\\r?\n/g, ' ');
  const unquoted = text.replace(QUOTED, '_');
  const [unclosed] = /["']/.exec(unquoted) ?? [];
  if (unclosed)
    throw new UsageError(`The trainer's command opens a ${unclosed} and never closes it.`);
  const [syntax] = SHELL_SYNTAX.exec(unquoted) ?? [];
  if (syntax)
    throw new UsageError(
      `${NO_SHELL}, so ${quoted(syntax)} would not work. Put such steps in a script, and name that. If it is meant as text, put it in quotes.`,
    );
  return parseArgsStringToArgv(text).map(withHome);
}

export function placeholdersIn(words: string[]): Placeholder[] {
  return words.flatMap((word) =>
    Array.from(word.matchAll(PLACEHOLDER), ([, name]) => name as Placeholder),
  );
}

/** A value stays inside its word, whatever it holds. */
export function filledIn(words: string[], values: Placed): string[] {
  return words.map((word) =>
    word.replace(PLACEHOLDER, (whole, name: Placeholder) => values[name] ?? whole),
  );
}

function checkWords(words: string[]): void {
  if (!words[0]) throw new UsageError("Give the trainer's command, such as: python train.py");
  if (words.some((word) => word.includes('\0')))
    throw new UsageError("The trainer's command holds a null character.");
  if (/^[A-Za-z_]\w*=/.test(words[0]))
    throw new UsageError(
      `${NO_SHELL}, so it cannot begin with ${quoted(words[0])}. Set the variable before you start Winnow, or begin the command with "env".`,
    );
  if (words.length === 1 && INTERPRETER.test(words[0]))
    throw new UsageError(
      `The trainer's command is only ${quoted(words[0])}. Name your script too, and after --trainer put the whole command in quotes.`,
    );
  for (const word of words) {
    const [, meant] = MEANT_AS_PLACEHOLDER.exec(word) ?? [];
    if (meant && placeholdersIn([meant]).length === 0)
      throw new UsageError(
        `The trainer's command has ${meant}, which is no placeholder. Use ${placeholders.map((name) => `{${name}}`).join(', ')}.`,
      );
  }
}

export function statOf(path: string): Promise<Stats | undefined> {
  return stat(path).catch(() => undefined);
}

async function findProgram(name: string, cwd: string): Promise<string> {
  const [isPath, beside] = [/[/\\]/.test(name), resolve(cwd, name)];
  const found = await which(isPath ? beside : name, { nothrow: true });
  if (found && /\.(bat|cmd)$/i.test(found))
    throw new UsageError(`${NO_SHELL}, which ${found} needs. Begin the command with "cmd /c".`);
  if (found) return resolve(found);
  if ((await statOf(beside))?.isFile())
    throw new UsageError(
      `The trainer ${quoted(name)} is a file, but not a program that can be started. Name what runs it first, as in: python ${name}`,
    );
  throw new UsageError(
    isPath
      ? `The trainer's program was not found: there is no ${beside}.`
      : `The trainer's program ${quoted(name)} was not found on the PATH. Give its full path.`,
  );
}

/** Refuses what could not be started. It runs nothing. */
export async function checkCommand(typed: TypedCommand): Promise<CheckedCommand> {
  const command = typeof typed.command === 'string' ? splitCommand(typed.command) : typed.command;
  checkWords(command);
  const cwd = resolve(withHome(typed.cwd ?? ''));
  if (!(await statOf(cwd))?.isDirectory())
    throw new UsageError(`The trainer cannot run in ${cwd}: there is no such folder.`);
  return { command, cwd, program: await findProgram(command[0], cwd) };
}
