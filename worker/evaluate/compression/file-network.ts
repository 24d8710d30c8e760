import type { CompressionRequest } from '../../../protocol/experiment/requests.ts';
import { rounded } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { takeRows, type Matrix } from '../../compute/matrix.ts';
import { needsEmbedding } from '../../dataset/dataset.ts';
import type { Edited } from '../../features/edited.ts';
import { readTensorFile } from '../../formats/tensor-file.ts';
import { importNetwork } from '../../models/imported-network.ts';
import { featureRows, type DenseNetwork } from './dense-network.ts';
import { outputClasses } from './output-classes.ts';

function looksLikePixels({ data }: Matrix): boolean {
  return data.every((value) => value === (value & 255)) && data.includes(255);
}

/** Signs that the network is not getting what it was trained on. */
function inputWarnings({ original }: Edited, given: Matrix, isRescaled: boolean): string[] {
  if (needsEmbedding(original.dataset)) {
    return [
      `The features are Winnow's embedding, so the network must have been trained on the output of "winnow embed".`,
    ];
  }
  if (given === original.features.matrix) {
    return [
      `The network is given the table's columns standardised, as "winnow embed" writes them. To give it raw numbers, mark those columns as a vector (--vector).`,
    ];
  }
  if (isRescaled || !looksLikePixels(given)) return [];
  return [
    'The features look like pixels from 0 to 255. If the network was trained on 0 to 1, set the input scale to 1/255.',
  ];
}

/** A network of the curator's, which takes the features as the files give them. */
export async function fileNetwork(
  edited: Edited,
  model: NonNullable<CompressionRequest['model']>,
  job: Job,
): Promise<DenseNetwork> {
  const { path, scale = 1, offset = 0, classes } = model;
  const { features } = edited.original;
  const stored = await readTensorFile(path, job);
  const { file, sha256 } = stored;
  const { layers, tensorsOf, warnings } = importNetwork(stored, features.matrix.columns);
  const outputs = layers[layers.length - 1].weights.rows;
  const mapping = outputClasses(file, outputs, edited.dataset.labels.classNames, classes);

  const given = features.asGiven();
  const changes = [
    scale === 1 ? '' : `, times ${rounded(scale, 6)}`,
    offset === 0 ? '' : `, plus ${rounded(offset, 6)}`,
  ].join('');
  const origin = given === features.matrix ? '"winnow embed" writes' : 'the files give';
  return {
    name: file,
    key: [sha256, scale, offset, classes],
    layers,
    inputsOf(pool, rows) {
      const inputs = takeRows(given, featureRows(features, pool, rows));
      const { data } = inputs;
      for (let at = 0; at < data.length; at++) data[at] = scale * data[at] + offset;
      return inputs;
    },
    ...mapping,
    tensorsOf,
    takes: `It takes the features as ${origin} them${changes}, and is read as Linear layers with ReLU between them.`,
    source: { path, file, sha256, scale, offset },
    warnings: [...warnings, ...inputWarnings(edited, given, changes !== ''), ...mapping.warnings],
  };
}
