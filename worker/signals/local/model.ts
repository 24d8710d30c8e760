import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { z } from 'zod';
import { NOT_DOWNLOADED } from '../../../protocol/dataset/encoders.ts';
import { InputError } from '../../../protocol/errors.ts';
import type { ChosenModels } from '../../../protocol/methods/language-models.ts';
import { listed, quoted } from '../../../protocol/words.ts';
import { ModelFolder, readText, type ModelFile } from '../../features/encoders/folder.ts';
import { findSnapshot } from '../../features/encoders/hub/cache.ts';
import { decoderStems, WEIGHTS } from '../../features/encoders/model-files.ts';
import { nameOf, titleOf } from '../../features/encoders/names.ts';
import { runtimeProblem } from '../../features/encoders/runtime.ts';
import { hubLanguageModel, languageModels } from './catalogue.ts';
import { Checkpoint } from './checkpoint.ts';
import { readContext, readDecoderConfig, type DecoderConfig } from './config.ts';

export const TOKENIZER = 'tokenizer.json';
export const TEMPLATE = 'chat_template.jinja';
export const SMALLER_MODEL = 'Use a smaller model, or serve this one and score at its endpoint.';

/** As plain data, from which any thread loads the model. */
export interface LocalModel {
  title: string;
  file: ModelFile;
  /** For safetensors. Without it, `file` is an ONNX export that gives logits. */
  decoder?: { config: DecoderConfig; shards: string[] };
  /** How many tokens it is given at once. */
  context: number;
  tokenizer: string;
  /** Changes with the tokenizer's files, and with the template. */
  tokenizerStamp: string;
  chatTemplate: string | undefined;
  /** Such as `bos_token`, which a chat template may use. */
  specialTokens: Record<string, string>;
}

const token = z.union([
  z.string(),
  z.object({ content: z.string() }).transform((it) => it.content),
]);
const named = z.array(z.object({ name: z.string(), template: z.string() }));
const tokenizerSchema = z.object({
  chat_template: z.union([z.string(), named]).nullish(),
  bos_token: token.nullish(),
  eos_token: token.nullish(),
  pad_token: token.nullish(),
  unk_token: token.nullish(),
});

export async function requireModelRuntime(): Promise<void> {
  const problem = await runtimeProblem('language models');
  if (problem) throw new InputError(`${problem} Use an endpoint or a file of token signals.`);
}

function modelTitle(name: string): string {
  const model = hubLanguageModel(name);
  return model ? titleOf(model) : basename(resolve(name));
}

/** The phrase by which results name them. */
export function describeModels({ model, referenceModel }: ChosenModels): string {
  const reference = referenceModel ? `, with ${modelTitle(referenceModel)} as its reference` : '';
  return `the language model ${modelTitle(model)}${reference}`;
}

/** Gives a folder's absolute path. */
export function requireFolder(name: string): string {
  if (existsSync(name)) return resolve(name);
  const ids = listed(languageModels.map(({ id }) => id));
  throw new InputError(
    `There is no language model ${quoted(name)}. Give a folder, a Hugging Face id such as Qwen/Qwen2.5-0.5B-Instruct, or one of ${ids}.`,
  );
}

function openFolder(name: string): Promise<ModelFolder> {
  const model = hubLanguageModel(name);
  if (!model) return ModelFolder.open(requireFolder(name));
  const snapshot = findSnapshot(model);
  if (snapshot) return ModelFolder.open(snapshot.path, snapshot.commit);
  const size = model.entry ? ` (${model.entry.megabytes} MB)` : '';
  throw new InputError(
    `The language model ${nameOf(model)}${size} ${NOT_DOWNLOADED}. Run: winnow language-models --download ${nameOf(model)}`,
  );
}

type Weights = Pick<LocalModel, 'file' | 'decoder'>;

async function safetensorsOf(folder: ModelFolder, title: string): Promise<Weights | undefined> {
  const files = await folder.shards();
  if (files.length === 0) return undefined;
  const [config, shards] = [await readDecoderConfig(folder, title), files.map(({ path }) => path)];
  const bytes = Float32Array.BYTES_PER_ELEMENT * (await Checkpoint.read(shards)).weightCount;
  return { file: { ...files[0], bytes }, decoder: { config, shards } };
}

async function exportOf(folder: ModelFolder): Promise<Weights | undefined> {
  for (const stem of decoderStems) {
    const file = await folder.graph(stem, false);
    if (file) return { file };
  }
  return undefined;
}

/** The safetensors are taken where both forms are, since they spare the logits of the prompts. */
async function weightsOf(folder: ModelFolder, title: string): Promise<Weights> {
  const stored = await safetensorsOf(folder, title).catch(
    async (error: unknown) => (await exportOf(folder)) ?? Promise.reject(error),
  );
  const weights = stored ?? (await exportOf(folder));
  if (weights) return weights;
  const advice = folder.find('adapter_config.json')
    ? 'It holds an adapter: save the model after merge_and_unload().'
    : 'In Transformers, save_pretrained writes the first.';
  throw new InputError(`${folder.path} has no ${WEIGHTS} and no model.onnx. ${advice}`);
}

/** Reads only settings, and never downloads. */
export async function openLocalModel(name: string): Promise<LocalModel> {
  await requireModelRuntime();
  const [folder, title] = [await openFolder(name), modelTitle(name)];
  const weights = await weightsOf(folder, hubLanguageModel(name) ? title : folder.path);
  const [tokenizer, templateFile] = [folder.find(TOKENIZER), folder.find(TEMPLATE)];
  if (!tokenizer) {
    throw new InputError(
      `${folder.path} has no ${TOKENIZER}. In Transformers, save the tokenizer there too.`,
    );
  }
  const { chat_template: given, ...tokens } = await folder.settings(
    'tokenizer_config.json',
    tokenizerSchema,
  );
  const inConfig = Array.isArray(given)
    ? given.find((it) => it.name === 'default')?.template
    : given;
  return {
    title,
    ...weights,
    context: await readContext(folder),
    tokenizer,
    tokenizerStamp: folder.stamp,
    chatTemplate: (templateFile ? await readText(templateFile) : inConfig) || undefined,
    specialTokens: Object.fromEntries(Object.entries(tokens).map(([key, it]) => [key, it ?? ''])),
  };
}
