import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { OpenOptions } from '../../protocol/dataset/dataset.ts';
import type { InputPart, RecipeInput } from '../../protocol/methods/results.ts';
import { Job } from '../compute/job.ts';
import { needsEmbedding, type Dataset } from '../dataset/dataset.ts';
import { fingerprinter } from '../dataset/sources/fingerprints.ts';
import { folderOnDisk } from '../dataset/sources/folder.ts';
import { WEIGHTS } from '../features/encoders/model-files.ts';
import { hubModelOf } from '../features/encoders/names.ts';
import { filesOfModel } from '../formats/content-stamp.ts';
import { findRecording, signalFiles } from '../formats/recording/folder.ts';

/** Its graphs and settings. A model's folder often holds the same weights in other forms too. */
const ENCODER_FILE = /^(onnx\/|1_Pooling\/)?[^/]+\.(json|onnx[^/]*)$/;
const LANGUAGE_MODEL_FILE =
  /^(onnx\/)?((config|tokenizer.*)\.json|.+\.(jinja|safetensors|onnx.*))$/;

function partOf(path: string, options: OpenOptions): InputPart {
  if (path === options.testLabelsFile) return 'test-labels';
  if (options.testFiles?.includes(path)) return 'test';
  if (options.validationFiles?.includes(path)) return 'validation';
  return path === options.labelsFile ? 'labels' : 'data';
}

/** In the order in which they were read. */
export async function datasetInputs({ sources, options }: Dataset): Promise<RecipeInput[]> {
  return Promise.all(
    sources.files.map(async (file) => ({
      ...(await file.fingerprint()),
      part: partOf(file.path, options),
    })),
  );
}

export function isModelFolder(path: string): boolean {
  return ['', 'onnx'].some((part) => existsSync(join(path, part, 'config.json')));
}

/** A recorder's folder, or a language model's, stands for the files that its signals come from. */
export async function parameterInput(path: string, job?: Job): Promise<RecipeInput> {
  const recording = findRecording(path);
  const own = isModelFolder(path)
    ? filesOfModel(path).filter((name) => LANGUAGE_MODEL_FILE.test(name))
    : undefined;
  const files = (recording ? signalFiles(recording) : own)?.map((name) => ({ name }));
  const hasher = await fingerprinter(recording?.path ?? path, files);
  return { ...(await hasher.fingerprint(job)), part: 'parameter' };
}

export async function encoderInput(folder: string, job = new Job()): Promise<RecipeInput> {
  const { files } = await folderOnDisk(folder, job);
  const hasGraph = files.some(({ name }) => ENCODER_FILE.test(name) && name.endsWith('.onnx'));
  const used = files.filter(
    ({ name }) => ENCODER_FILE.test(name) || (!hasGraph && name === WEIGHTS),
  );
  return { ...(await (await fingerprinter(folder, used)).fingerprint(job)), part: 'encoder' };
}

/** The encoder in use. An id means the same weights everywhere; a folder has to be hashed. */
export async function encoderOf(dataset: Dataset): Promise<{ id?: string; input?: RecipeInput }> {
  const { encoder } = dataset.options;
  if (!encoder || !needsEmbedding(dataset)) return {};
  return hubModelOf(encoder) ? { id: encoder } : { input: await encoderInput(encoder) };
}
