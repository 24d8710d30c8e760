/** Rows as a pretrained model reads them: in its chat template, cut by its tokenizer. */
import { createHash } from 'node:crypto';
import { reportOf } from '../../../protocol/errors.ts';
import { sumOf } from '../../compute/order.ts';
import { defineTask } from '../../compute/task.ts';
import type { Message, Segment } from '../../dataset/corpus/corpus.ts';
import { Loaded } from '../../features/encoders/loaded.ts';
import { openLibrary, type Library } from '../../features/encoders/tokeniser.ts';
import { chatWriter, type MarkedText } from './chat-template.ts';
import type { LocalModel } from './model.ts';
import { bytesOfToken, spelled } from './token-bytes.ts';

export interface RowText {
  segments: Segment[];
  messages: Message[] | null;
}

export interface TokenisedRow {
  ids: Int32Array;
  /** 1 for a token that holds any of a response, and for the special token that ends its turn. */
  target: Uint8Array;
  spellings: string[];
  /** Why the chat template could not write the row, which then has Winnow's own. */
  refusal?: string;
}

function plainText(segments: Segment[]): MarkedText {
  const marked: MarkedText = { text: '', spans: [] };
  for (const { text, target } of segments) {
    if (target) marked.spans.push([marked.text.length, marked.text.length + text.length]);
    marked.text += text;
  }
  return marked;
}

class RowTokeniser {
  private readonly library: Library;
  private readonly model: LocalModel;
  private readonly isByteLevel: boolean;
  private readonly added: ReturnType<Library['get_added_tokens_decoder']>;
  private readonly bytes = new Map<number, Uint8Array>();
  /** The special tokens that the tokenizer puts before any text. */
  private readonly opening: number[];
  private writeChat: ReturnType<typeof chatWriter> | undefined;

  constructor(library: Library, { decoder }: { decoder?: object }, model: LocalModel) {
    [this.library, this.model] = [library, model];
    this.isByteLevel = JSON.stringify(decoder ?? null).includes('"ByteLevel"');
    this.added = library.get_added_tokens_decoder();
    const framed = library.encode('a').ids;
    this.opening = framed.slice(0, framed.indexOf(this.encode('a')[0]));
  }

  /** The same for two tokenizers that give their ordinary tokens the same ids. */
  get vocabularyHash(): string {
    const entries = [...this.library.get_vocab(false)].filter(([, id]) => !this.added.has(id));
    entries.sort((one, other) => one[1] - other[1]);
    return createHash('sha256').update(JSON.stringify(entries)).digest('hex');
  }

  tokenise({ segments, messages }: RowText): TokenisedRow {
    const { chatTemplate, specialTokens } = this.model;
    if (!chatTemplate || !messages) return this.cut(plainText(segments), false);
    let marked: MarkedText;
    try {
      marked = (this.writeChat ??= chatWriter(chatTemplate, specialTokens))(messages);
    } catch (error) {
      return { ...this.cut(plainText(segments), false), refusal: reportOf(error).message };
    }
    if (marked.spans.length > 0) return this.cut(marked, true);
    return { ...this.cut(plainText(segments), false), refusal: 'it leaves the response out' };
  }

  /**
   * The whole text is tokenised at once, as in training. A place in it is found among the tokens by
   * the bytes of those that the text up to there gives, which allows for any normalisation.
   */
  private cut({ text, spans }: MarkedText, isChat: boolean): TokenisedRow {
    // A chat template writes its own opening.
    const opening = isChat ? [] : this.opening;
    const ids = [...opening, ...this.encode(text)];
    const bytes = ids.map((id) => this.bytesOf(id));
    const offsetOf = (place: number): number => {
      const before = place < text.length ? [...opening, ...this.encode(text.slice(0, place))] : ids;
      return sumOf(before.map((id) => this.bytesOf(id).length));
    };
    const target = new Uint8Array(ids.length);
    for (const [start, end] of spans.map((span) => span.map(offsetOf))) {
      let [at, offset] = [0, 0];
      for (; at < ids.length && offset < end; at++) {
        offset += bytes[at].length;
        if (offset > start) target[at] = 1;
      }
      if (isChat && this.added.get(ids[at])?.special) target[at] = 1;
    }
    // Nothing comes before the first token, so it has no probability.
    target[0] = 0;
    return { ids: Int32Array.from(ids), target, spellings: spelled(bytes) };
  }

  private encode(text: string): number[] {
    return text ? this.library.encode(text, { add_special_tokens: false }).ids : [];
  }

  private bytesOf(id: number): Uint8Array {
    let bytes = this.bytes.get(id);
    if (!bytes) {
      const added = this.added.get(id)?.content;
      bytes = added
        ? Buffer.from(added)
        : bytesOfToken(this.library.id_to_token(id) ?? '', this.isByteLevel);
      this.bytes.set(id, bytes);
    }
    return bytes;
  }
}

const loaded = new Loaded<RowTokeniser>();

function tokeniserOf(model: LocalModel): Promise<RowTokeniser> {
  return loaded.get(model.tokenizer, model.tokenizerStamp, () =>
    openLibrary(model.tokenizer, {}, (library, parts) => new RowTokeniser(library, parts, model)),
  );
}

export const tokeniseRows = defineTask(
  import.meta.url,
  'tokenise-rows',
  async ({ model, rows }: { model: LocalModel; rows: RowText[] }, { job }) => {
    const tokeniser = await tokeniserOf(model);
    return rows.map((row) => (job.throwIfCancelled(), tokeniser.tokenise(row)));
  },
);

export const hashVocabulary = defineTask(
  import.meta.url,
  'hash-vocabulary',
  async (model: LocalModel) => (await tokeniserOf(model)).vocabularyHash,
);
