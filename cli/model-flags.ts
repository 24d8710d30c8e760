/** `--model`, `--reference-model` and `--signals`, which stand for the parameters of those names. */
import type { Command } from 'commander';
import { UsageError } from '../protocol/errors.ts';
import { MODEL, REFERENCE_MODEL } from '../protocol/methods/language-models.ts';
import type { ParameterValues } from '../protocol/methods/parameters.ts';
import { listed } from '../protocol/words.ts';
import { findMethod, listMethods, maySettleTo, type Curation, type Job } from '../worker/index.ts';

export interface ModelFlags {
  model?: string;
  referenceModel?: string;
  signals?: string;
  set?: string[];
}

const NAMES = [MODEL, REFERENCE_MODEL] as const;
const SETTING = new RegExp(String.raw`^(?:[\w-]+\.)?(?:${NAMES.join('|')})=(.+)$`, 's');

export function withModelFlags(command: Command): Command {
  return command
    .option(
      '--model <name>',
      'a language model that scores the tokens here: an id from `winnow language-models`, a Hugging Face id or a folder',
    )
    .option('--reference-model <name>', 'a better one with the same tokenizer')
    .option('--signals <file>', "your model's token signals, in place of --model");
}

/** The `--set`s that the flags stand for. A method that takes no reference is given none. */
export function modelSettings(method: string, flags: ModelFlags): string[] {
  const { parameters } = findMethod('subset', method);
  return [...NAMES, 'signals' as const].flatMap((name) =>
    flags[name] && name in parameters ? `${name}=${flags[name]}` : [],
  );
}

export function requireModelUser(methods: string[], flags: ModelFlags): void {
  const { model, referenceModel, signals } = flags;
  if (model === '' || referenceModel === '')
    throw new UsageError('--model and --reference-model need the name of a language model.');
  const given = [
    [model ?? referenceModel, MODEL, 'a language model'],
    [signals, 'signals', 'token signals'],
  ] as const;
  for (const [value, name, what] of given) {
    const users = listMethods().flatMap(({ id, parameters }) => (name in parameters ? id : []));
    if (value && !methods.some((id) => users.includes(id)))
      throw new UsageError(`Nothing here can use ${what}. These can: ${listed(users, 10)}.`);
  }
}

/**
 * The values with each model under the name that always means the same weights. Only a model that
 * the command line names is downloaded, and never one that only a recipe does.
 */
export async function withModelsAtHand(
  values: ParameterValues = {},
  { model, referenceModel, set = [] }: ModelFlags,
  curation: Curation,
  job: Job,
): Promise<ParameterValues> {
  const typed = [model, referenceModel, ...set.map((each) => SETTING.exec(each)?.[1])];
  const settled = { ...values };
  for (const key of NAMES) {
    const name = String(values[key] ?? '');
    if (name && typed.some((each) => each === name || maySettleTo(each, name)))
      settled[key] = await curation.downloadLanguageModel({ name }, job);
  }
  return settled;
}
