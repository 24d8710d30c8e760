/** Which of a repository's files an encoder needs. */
import { readdirSync } from 'node:fs';
import { sep } from 'node:path';
import { bestGraph, graphStems, WEIGHTS } from '../model-files.ts';

const SETTINGS = [
  'config.json',
  'modules.json',
  'sentence_bert_config.json',
  '1_Pooling/config.json',
  'preprocessor_config.json',
  'tokenizer_config.json',
  'tokenizer.json',
];

export function settingsAmong(names: string[]): string[] {
  return SETTINGS.flatMap(
    (name) => [name, `onnx/${name}`].find((each) => names.includes(each)) ?? [],
  );
}

/** The ONNX graphs, each after its external data, so that a graph on the disk is whole. */
export function graphsAmong(names: string[], fast: boolean): string[] {
  const [joint, ...sides] = graphStems.map((stem) => bestGraph(names, stem, fast)?.name);
  const graphs = (sides.some(Boolean) ? sides : [joint]).filter((name) => name !== undefined);
  const data = names.filter((name) =>
    graphs.some((graph) => name !== graph && name.startsWith(graph)),
  );
  return [...data, ...graphs];
}

/** Weights are downloaded last, so a snapshot that has them has its settings too. */
export function holdsModel(snapshot: string): boolean {
  try {
    const paths = readdirSync(snapshot, { recursive: true, encoding: 'utf8' });
    const names = paths.map((path) => path.replaceAll(sep, '/'));
    return names.includes(WEIGHTS) || graphsAmong(names, false).length > 0;
  } catch {
    return false;
  }
}
