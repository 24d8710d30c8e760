/** Which of a repository's files a model needs. */
import { readdirSync } from 'node:fs';
import { sep } from 'node:path';
import { bestGraph, decoderStems, graphStems, WEIGHTS } from '../model-files.ts';

/** The last of several. */
const SHARD = /^model-(\d+)-of-\1\.safetensors$/;

const SETTINGS = [
  'config.json',
  'modules.json',
  'sentence_bert_config.json',
  '1_Pooling/config.json',
  'preprocessor_config.json',
  'tokenizer_config.json',
  'tokenizer.json',
];

export function settingsAmong(names: string[], settings = SETTINGS): string[] {
  return settings.flatMap(
    (name) => [name, `onnx/${name}`].find((each) => names.includes(each)) ?? [],
  );
}

/** The graphs after their external data, so that a graph on the disk is whole. */
function withData(names: string[], graphs: string[]): string[] {
  const data = names.filter((name) =>
    graphs.some((graph) => name !== graph && name.startsWith(graph)),
  );
  return [...data, ...graphs];
}

/** An encoder's ONNX files. */
export function graphsAmong(names: string[], fast: boolean): string[] {
  const [joint, ...sides] = graphStems.map((stem) => bestGraph(names, stem, fast)?.name);
  const graphs = (sides.some(Boolean) ? sides : [joint]).filter((name) => name !== undefined);
  return withData(names, graphs);
}

/** A language model's ONNX files. */
export function decoderAmong(names: string[]): string[] {
  const graphs = decoderStems.flatMap((stem) => bestGraph(names, stem, false)?.name ?? []);
  return withData(names, graphs.slice(0, 1));
}

/** Weights are downloaded last, so a snapshot that has them has its settings too. */
export function holdsModel(snapshot: string): boolean {
  try {
    const paths = readdirSync(snapshot, { recursive: true, encoding: 'utf8' });
    const names = paths.map((path) => path.replaceAll(sep, '/'));
    const hasWeights = names.some((name) => name === WEIGHTS || SHARD.test(name));
    return hasWeights || [...graphsAmong(names, false), ...decoderAmong(names)].length > 0;
  } catch {
    return false;
  }
}
