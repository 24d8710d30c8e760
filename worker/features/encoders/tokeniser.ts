import { InputError, reportOf } from '../../../protocol/errors.ts';
import { readJson } from './folder.ts';
import { Loaded } from './loaded.ts';
import type { TextSettings } from './text-settings.ts';

/** Far above any real token, so cutting a long text first saves time and loses nothing. */
const MOST_CHARACTERS_PER_TOKEN = 32;

export interface Tokeniser {
  padding: number;
  /** At most `mostTokens` ids. The text loses its end; the special tokens around it stay. */
  encode(text: string, mostTokens: number): number[];
}

/** The library's own declarations do not resolve under Node's module rules. */
export interface Library {
  encode(text: string, options?: { add_special_tokens: boolean }): { ids: number[] };
  token_to_id(token: string): number | undefined;
  id_to_token(id: number): string | undefined;
  get_added_tokens_decoder(): Map<number, { content: string; special: boolean }>;
  get_vocab(withAddedTokens: boolean): Map<string, number>;
}

export interface TokenizerFile {
  path: string;
  /** Changes with the file. */
  stamp: string;
}

const loaded = new Loaded<Tokeniser>();
const counters = new Loaded<(text: string) => number>();

function wrap(library: Library, { tokenizerConfig, lowerCase }: TextSettings): Tokeniser {
  const bare = library.encode('a', { add_special_tokens: false }).ids;
  const framed = library.encode('a').ids;
  const closing = framed.slice(framed.indexOf(bare[0]) + bare.length);
  const pad = tokenizerConfig.pad_token as string | { content: string } | null | undefined;
  return {
    padding: (pad && library.token_to_id(typeof pad === 'string' ? pad : pad.content)) || 0,
    encode(text, mostTokens) {
      const start = text.trim().slice(0, mostTokens * MOST_CHARACTERS_PER_TOKEN);
      const { ids } = library.encode(lowerCase ? start.toLowerCase() : start);
      if (ids.length <= mostTokens) return ids;
      return [...ids.slice(0, mostTokens - closing.length), ...closing];
    },
  };
}

interface PreTokenizer {
  type?: string;
  individual_digits?: boolean;
  pretokenizers?: PreTokenizer[];
}

/** The library's `Digits` knows only 0 to 9, where Python's also splits at ² and ½. */
function withAllDigits(step: PreTokenizer): object {
  if (step.pretokenizers) return { ...step, pretokenizers: step.pretokenizers.map(withAllDigits) };
  if (step.type !== 'Digits') return step;
  const pattern = { Regex: step.individual_digits ? '\\p{N}' : '\\p{N}+' };
  return { type: 'Split', pattern, behavior: 'Isolated', invert: false };
}

export async function openLibrary<Wrapped>(
  path: string,
  config: object,
  wrapper: (library: Library, definition: object) => Wrapped,
): Promise<Wrapped> {
  const { Tokenizer } = await import('@huggingface/tokenizers');
  const definition = (await readJson(path)) as { pre_tokenizer?: PreTokenizer | null };
  try {
    definition.pre_tokenizer &&= withAllDigits(definition.pre_tokenizer);
    return wrapper(new Tokenizer(definition, config) as Library, definition);
  } catch (error) {
    const cause = reportOf(error).message.replace(/\.$/, '');
    throw new InputError(`${path} is not a usable tokenizer: ${cause}.`);
  }
}

export function loadTokeniser(settings: TextSettings): Promise<Tokeniser> {
  const { tokenizerPath, tokenizerConfig, model } = settings;
  return loaded.get(tokenizerPath, model.stamp, () =>
    openLibrary(tokenizerPath, tokenizerConfig, (library) => wrap(library, settings)),
  );
}

/** Counts a whole text's tokens, without special tokens, whatever the file says of truncation. */
export function loadTokenCounter({
  path,
  stamp,
}: TokenizerFile): Promise<(text: string) => number> {
  return counters.get(path, stamp, () =>
    openLibrary(
      path,
      {},
      (library) => (text) => library.encode(text, { add_special_tokens: false }).ids.length,
    ),
  );
}
