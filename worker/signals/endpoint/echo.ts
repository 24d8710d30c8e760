import { InputError } from '../../../protocol/errors.ts';
import { CANNOT_SCORE } from '../../../protocol/methods/tokens.ts';
import { quoted } from '../../../protocol/words.ts';
import { placeOf, type Served } from './address.ts';
import { describeAnswer, isTooLong, post, refusesEcho, type Answer, type Sending } from './post.ts';

/** Enough of a text to tell it from a continuation, and little enough to survive a tokenizer. */
const OPENING = 24;

/** A completion whose log-probabilities are those of the given text alone. */
export interface Echo {
  logprobs: { tokens: string[]; token_logprobs: (number | null)[] };
}

interface Completion {
  choices?: { text?: unknown; logprobs?: Partial<Echo['logprobs']> | null }[];
  usage?: { prompt_tokens?: number };
}

function cannotScore(served: Served, cause: string): InputError {
  return new InputError(
    `${placeOf(served)} ${cause}, ${CANNOT_SCORE}. vLLM and SGLang can; llama.cpp, Ollama and OpenAI cannot. Or let Winnow run a model on this computer. Run: winnow score DATA --model smollm2 -o scores.jsonl`,
  );
}

function refusal(answer: Answer, served: Served): InputError {
  const { status } = answer;
  const [place, said] = [placeOf(served), describeAnswer(answer, served)];
  if (status >= 300 && status < 400) {
    return new InputError(
      `${place} redirects elsewhere (HTTP ${status}), and your text is sent only where you say. Give the final address.`,
    );
  }
  if (status === 401 || status === 403) {
    const cause = served.key ? 'refused the key' : 'wants a key, and was sent none';
    return new InputError(`${place} ${cause} (${said}).`);
  }
  if (status === 404) {
    return new InputError(
      `${place} does not exist, or has no model ${quoted(served.model)} (${said}). The address usually ends in /v1.`,
    );
  }
  if (refusesEcho(answer)) return cannotScore(served, `refuses "echo" (${said})`);
  return new InputError(`${place} refused to score the text (${said}).`);
}

function squeezed(text: string): string {
  return text.normalize('NFKC').replace(/\s/g, '');
}

function echoIn({ body }: Answer, text: string, served: Served): Echo {
  const { choices, usage } = Object(body) as Completion;
  const choice = Array.isArray(choices) ? choices[0] : undefined;
  if (!choice)
    throw new InputError(`${placeOf(served)} answered, but not as a completions endpoint does.`);
  const { tokens, token_logprobs: values } = choice.logprobs ?? {};
  const count = usage?.prompt_tokens ?? 0;
  const isEchoed = squeezed(String(choice.text)).includes(squeezed(text).slice(0, OPENING));
  // Some servers count a start token that they do not list.
  if (
    !isEchoed ||
    !Array.isArray(tokens) ||
    !Array.isArray(values) ||
    tokens.length < Math.max(1, count - 1)
  ) {
    const cause = isEchoed ? 'gives no log-probabilities for the text it echoes' : 'ignores "echo"';
    throw cannotScore(served, cause);
  }
  return choice as Echo;
}

/** Has one model read texts back with their log-probabilities. */
export class Echoer {
  private readonly served: Served;
  private readonly sending: Sending;
  /** Nothing should be generated, but some servers insist on one token. */
  private generated = 0;
  private hasAnswered = false;

  constructor(served: Served, sending: Sending) {
    this.served = served;
    this.sending = sending;
  }

  /** Null for a text that is too long for the model. */
  async echo(text: string, top: number): Promise<Echo | null> {
    const { served, generated } = this;
    const request = {
      model: served.model,
      prompt: text,
      echo: true,
      // Some servers take 0 to mean no log-probabilities at all.
      logprobs: Math.max(1, top),
      max_tokens: generated,
      temperature: 0,
    };
    const answer = await post(served, request, this.sending, this.hasAnswered);
    this.hasAnswered = true;
    if (answer.status === 200) return echoIn(answer, text, served);
    if (isTooLong(answer)) return null;
    const isInvalid = answer.status === 400 || answer.status === 422;
    if (generated > 0 || !isInvalid || !/max_(new_)?tokens/.test(JSON.stringify(answer.body)))
      throw refusal(answer, served);
    this.generated = 1;
    return this.echo(text, top);
  }
}
