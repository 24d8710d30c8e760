/** How a model's files are named, in a folder or a repository. */
export const WEIGHTS = 'model.safetensors';
/** Lists the files of a model whose weights are in several. */
export const SHARDS = 'model.safetensors.index.json';

/** A model for everything that it embeds, and then one for each side. */
export const graphStems = ['model', 'text_model', 'vision_model'] as const;
/** Those of a language model; older exports have the last two. */
export const decoderStems = ['model', 'decoder_model', 'decoder_model_merged'] as const;
export type GraphStem = (typeof graphStems | typeof decoderStems)[number];

/** Optimum's, Transformers.js's and Sentence Transformers' suffixes; the most faithful first. */
const VARIANTS = [/^$/, /^_O[1-3]$/, /^_fp16$/, /^_quantized$/, /^_q?u?int8/, /^_(q4|bnb4)$/];
const INT8 = /quantized|int8/;

/** `stem.onnx` or else the best of its variants; with `fast`, an int8 build if there is one. */
export function bestGraph(
  names: string[],
  stem: GraphStem,
  fast: boolean,
): { name: string; quantised: boolean } | undefined {
  const pattern = new RegExp(`^(?:onnx/)?${stem}(.*)\\.onnx$`);
  const graphs = VARIANTS.flatMap((variant) =>
    names.flatMap((name) => {
      const suffix = pattern.exec(name)?.[1];
      const fits = suffix !== undefined && variant.test(suffix);
      return fits ? [{ name, quantised: INT8.test(suffix) }] : [];
    }),
  );
  return graphs.find(({ quantised }) => fast && quantised) ?? graphs.at(0);
}
