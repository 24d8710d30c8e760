/** The graph of a causal language model: Llama and its relatives, GPT-2 or GPT-NeoX. */
import { Graph, type Value } from '../../compute/graph.ts';
import { onnxModel } from '../../compute/onnx-model.ts';
import { activations } from '../../features/encoders/convert/transformer.ts';
import type { MadeGraph } from '../../features/encoders/network.ts';
import { Checkpoint } from './checkpoint.ts';
import type { DecoderConfig } from './config.ts';
import { summariseLogits } from './logit-summary.ts';

/** Where each family keeps its parts. */
const partNames = {
  llama: {
    ...{ tokens: 'embed_tokens', layer: 'layers', last: 'norm', head: 'lm_head' },
    ...{ norms: ['input_layernorm', 'post_attention_layernorm'], mixed: 'self_attn.o_proj' },
    ...{ widen: 'mlp.gate_proj', narrow: 'mlp.down_proj' },
  },
  gpt2: {
    ...{ tokens: 'wte', layer: 'h', last: 'ln_f', head: 'lm_head' },
    ...{ norms: ['ln_1', 'ln_2'], mixed: 'attn.c_proj' },
    ...{ widen: 'mlp.c_fc', narrow: 'mlp.c_proj' },
  },
  neox: {
    ...{ tokens: 'embed_in', layer: 'layers', last: 'final_layer_norm', head: 'embed_out' },
    ...{ norms: ['input_layernorm', 'post_attention_layernorm'], mixed: 'attention.dense' },
    ...{ widen: 'mlp.dense_h_to_4h', narrow: 'mlp.dense_4h_to_h' },
  },
};

/** States are [rows × tokens, width]. Rows are padded on the right, which no earlier token sees. */
class Decoder {
  readonly graph = new Graph();
  private readonly config: DecoderConfig;
  private readonly checkpoint: Checkpoint;
  private readonly names: (typeof partNames)[DecoderConfig['family']];
  private readonly ids = this.graph.input('input_ids', 'int64');
  /** Each row's last position, the padded length, and the cosines and sines of rotary positions. */
  private readonly positions: Value[];
  /** [rows, tokens, -1] */
  private readonly byRow: Value;

  constructor(config: DecoderConfig, checkpoint: Checkpoint) {
    const { graph } = this;
    [this.config, this.checkpoint, this.names] = [config, checkpoint, partNames[config.family]];
    const { context, frequencies } = config;
    const table = (wave: (angle: number) => number): Value => {
      const values = Float32Array.from({ length: context * frequencies.length }, (_, at) =>
        wave(Math.floor(at / frequencies.length) * frequencies[at % frequencies.length]),
      );
      return graph.constant('float32', [context, frequencies.length], values);
    };
    const lengths = ['last_positions', 'length'].map((name) => graph.input(name, 'int32'));
    this.positions = [
      ...lengths,
      ...(frequencies.length > 0 ? [Math.cos, Math.sin] : []).map(table),
    ];
    this.byRow = this.ids.apply('Shape', []).concat([graph.integers([-1])]);
  }

  /** The last states of the `places` that are scored. The head is up to half of all the work. */
  states(): Value {
    const { graph, config, names } = this;
    let states = this.weight(names.tokens).lookUp(this.ids.reshape([-1]));
    if (config.family === 'gpt2') {
      const positions = graph.input('position_ids', 'int64').reshape([-1]);
      states = states.add(this.weight('wpe').lookUp(positions));
    }
    for (let at = 0; at < config.layers; at++) states = this.layer(states, `${names.layer}.${at}`);
    return this.norm(states.lookUp(graph.input('places', 'int64')), names.last);
  }

  private layer(states: Value, layer: string): Value {
    const [first, second] = this.names.norms.map((name) => `${layer}.${name}`);
    const attended = states.add(this.attention(this.norm(states, first), layer));
    const input = this.norm(this.config.isParallel ? states : attended, second);
    return attended.add(this.feedForward(input, layer));
  }

  private attention(input: Value, layer: string): Value {
    const { graph, config } = this;
    const projections = this.projections(input, layer).map((each) =>
      each.apply('Reshape', [this.byRow]),
    );
    const [mixed] = graph.operation(
      'com.microsoft.GroupQueryAttention',
      [...projections, graph.absent(), graph.absent(), ...this.positions],
      {
        num_heads: config.heads,
        kv_num_heads: config.keyHeads,
        do_rotary: Number(config.frequencies.length > 0),
      },
      ['float32', 'float32', 'float32'],
    );
    const flat = mixed.reshape([-1, config.heads * config.headSize]);
    return this.linear(flat, `${layer}.${this.names.mixed}`);
  }

  /** The queries, keys and values. */
  private projections(input: Value, layer: string): Value[] {
    const { family, heads, headSize } = this.config;
    const inThree = (joint: Value): Value[] =>
      this.graph.operation('Split', [joint], { axis: -1 }, ['float32', 'float32', 'float32']);
    if (family === 'gpt2') return inThree(this.linear(input, `${layer}.attn.c_attn`));
    if (family === 'neox') {
      const joint = this.linear(input, `${layer}.attention.query_key_value`);
      return inThree(joint.reshape([-1, heads, 3 * headSize]));
    }
    return ['q', 'k', 'v'].map((part) => {
      const projected = this.linear(input, `${layer}.self_attn.${part}_proj`);
      // Qwen3 normalises each head of the queries and keys.
      const norm = `${layer}.self_attn.${part}_norm`;
      const isNormed = this.checkpoint.has(`${norm}.weight`);
      return isNormed ? this.norm(projected.reshape([-1, headSize]), norm) : projected;
    });
  }

  private feedForward(input: Value, layer: string): Value {
    const { config, names } = this;
    const wide = this.linear(input, `${layer}.${names.widen}`);
    let hidden =
      config.activation === 'silu'
        ? wide.mul(wide.apply('Sigmoid', []))
        : wide.apply(activations[config.activation], []);
    if (config.family === 'llama') hidden = hidden.mul(this.linear(input, `${layer}.mlp.up_proj`));
    return this.linear(hidden, `${layer}.${names.narrow}`);
  }

  private norm(input: Value, name: string): Value {
    const [{ family, epsilon }, weight] = [this.config, this.weight(name)];
    if (family === 'llama')
      return input.apply('SimplifiedLayerNormalization', [weight], { epsilon });
    const bias = this.checkpoint.get(this.graph, `${name}.bias`);
    return input.apply('LayerNormalization', [weight, bias], { epsilon });
  }

  /** GPT-2 stores a row for each input, and the others a row for each output. */
  private linear(input: Value, name: string): Value {
    const { checkpoint, graph } = this;
    const bias = checkpoint.has(`${name}.bias`) ? checkpoint.get(graph, `${name}.bias`) : undefined;
    return input[this.config.family === 'gpt2' ? 'times' : 'timesTransposed'](
      this.weight(name),
      bias,
    );
  }

  private weight(name: string): Value {
    return this.checkpoint.get(this.graph, `${name}.weight`);
  }
}

/** The head is a graph of its own, so that a long row's logits can be made a few at a time. */
const decoderParts = {
  body: (config: DecoderConfig, checkpoint: Checkpoint): Value =>
    new Decoder(config, checkpoint).states(),
  head({ family }: DecoderConfig, checkpoint: Checkpoint): Value {
    const graph = new Graph();
    const [own, tied] = [partNames[family].head, partNames[family].tokens].map(
      (it) => `${it}.weight`,
    );
    const logits = graph
      .input('states')
      .timesTransposed(checkpoint.get(graph, checkpoint.has(own) ? own : tied));
    return summariseLogits(logits, graph.input('next_ids', 'int64'));
  },
};

/** One part of a model that computes what Transformers does from these files. */
export async function decoderGraph(
  part: keyof typeof decoderParts,
  { config, shards }: { config: DecoderConfig; shards: string[] },
): Promise<MadeGraph> {
  const checkpoint = await Checkpoint.read(shards);
  const output = decoderParts[part](config, checkpoint);
  return {
    bytes: onnxModel(output.graph.plan({ output }), checkpoint.used),
    folder: checkpoint.folder,
  };
}
