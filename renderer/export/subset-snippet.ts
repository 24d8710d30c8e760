import type { ExportFormat } from '../../protocol/exports.ts';

/** The import and the expression that read each format. A JSON string is a Python string too. */
const readers: Partial<Record<ExportFormat, (file: string) => [string, string]>> = {
  txt: (file) => ['', `[int(line) for line in open(${file})]`],
  csv: (file) => ['import csv\n', `[int(row["index"]) for row in csv.DictReader(open(${file}))]`],
  json: (file) => ['import json\n', `json.load(open(${file}, encoding="utf-8"))["indices"]`],
  npy: (file) => ['import numpy as np\n', `np.load(${file}).tolist()`],
};

const weightReaders: Partial<Record<ExportFormat, (file: string) => string>> = {
  csv: (file) => `[float(row["weight"]) for row in csv.DictReader(open(${file}))]`,
  json: (file) => `json.load(open(${file}, encoding="utf-8"))["weights"]`,
};

export function subsetSnippet(
  fileName: string,
  format: ExportFormat,
  weighted: boolean,
): string | undefined {
  const file = JSON.stringify(fileName);
  const [imports, indices] = readers[format]?.(file) ?? [];
  if (!indices) return undefined;
  const weights = weighted && weightReaders[format]?.(file);
  const subset = `indices = ${indices}\nsubset = Subset(dataset, indices)`;
  if (!weights) return `${imports}from torch.utils.data import Subset\n\n${subset}`;
  return `${imports}import torch
from torch.utils.data import DataLoader, Subset
from winnow_coresets.torch import Indexed, weighted_loss

${subset}
weights = torch.tensor(${weights})
for at, (x, y) in DataLoader(Indexed(subset), batch_size=128, shuffle=True):
    loss = weighted_loss(model(x), y, weights[at])`;
}

export function datasetSnippet(fileName: string): string {
  const folder = fileName.replace(/\.zip$/, '');
  const unpack =
    folder === fileName
      ? ''
      : `shutil.unpack_archive(${JSON.stringify(fileName)}, ${JSON.stringify(folder)})\n`;
  return `${unpack && 'import shutil\n'}from datasets import load_from_disk\n\n${unpack}dataset = load_from_disk(${JSON.stringify(folder)})`;
}
