import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../../protocol/errors.ts';
import type { Retry } from '../../../protocol/methods/tokens.ts';
import { counted } from '../../../protocol/words.ts';
import { placeOf, type Served } from './address.ts';

export interface Patience {
  /** For one request, from sending it to the end of its answer. */
  timeoutMs: number;
  tries: number;
  /** Doubles with each failed try. */
  firstPauseMs: number;
}

export const PATIENCE: Patience = { timeoutMs: 180_000, tries: 7, firstPauseMs: 500 };

/** What all the requests of one scoring share. */
export interface Sending {
  patience: Patience;
  halt: AbortSignal;
  /** Told of each failed try of a request, and with null when it has its answer. */
  onRetry(request: object, retry: Retry | null): void;
}

/** A service that asks for a longer pause than this has run out of quota. */
const LONGEST_PAUSE_MS = 300_000;
const MOST_SAID = 300;
const NOT_LISTENING = 'nothing is listening there';
/** How vLLM, OpenAI, llama.cpp and TGI word it. */
const TOO_LONG =
  /context[ _](length|size|window)|maximum model length|max_model_len|(prompt|input).{0,40}too long|must have less than \d+ tokens|`inputs` tokens/i;
/** How OpenAI words it, and the builds of llama.cpp that do not ignore it, some under HTTP 500. */
const NO_ECHO = /no echo is supported|unsupported param\w*: \W?echo|echo\W.{0,60}not supported/i;

export interface Answer {
  status: number;
  /** Parsed, where it is JSON. */
  body: unknown;
  retryAfter: string | null;
}

/** vLLM has put the message at the top and under `error`; FastAPI calls it `detail`. */
function saidIn({ body }: Answer): string {
  const { error, message, detail } = Object(body) as Record<string, unknown>;
  const said = (Object(error) as Record<string, unknown>).message ?? error ?? message ?? detail;
  if (said === undefined) return typeof body === 'string' && !/^\s*</.test(body) ? body : '';
  return typeof said === 'string' ? said : JSON.stringify(said);
}

export function isTooLong(answer: Answer): boolean {
  return answer.status === 413 || (answer.status >= 400 && TOO_LONG.test(saidIn(answer)));
}

export function refusesEcho(answer: Answer): boolean {
  return NO_ECHO.test(saidIn(answer));
}

/** The status and the server's own words, which may quote the key. */
export function describeAnswer(answer: Answer, { key }: Served): string {
  const whole = saidIn(answer);
  const said = (key ? whole.replaceAll(key, '[key]') : whole).replace(/\s+/g, ' ').trim();
  // A refusal may quote a part of the key, which no search would find.
  const isShown = said !== '' && answer.status !== 401 && answer.status !== 403;
  return `HTTP ${answer.status}${isShown ? `: ${said.slice(0, MOST_SAID)}` : ''}`;
}

/** The pause that a Retry-After header asks for, in seconds or as a date. */
export function askedPauseMs(header: string | null, now = Date.now()): number {
  if (!header) return 0;
  const ms = /^\d+(\.\d+)?$/.test(header) ? 1000 * Number(header) : Date.parse(header) - now;
  return ms > 0 ? ms : 0;
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** The answer, or else why there was none. */
async function send(
  { url, key }: Served,
  body: string,
  timeoutMs: number,
  halt: AbortSignal,
): Promise<Answer | string> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const timer = setTimeout(abort, timeoutMs);
  halt.addEventListener('abort', abort);
  try {
    halt.throwIfAborted();
    const response = await fetch(url, {
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        ...(key && { authorization: `Bearer ${key}` }),
      },
      body,
      redirect: 'manual',
      signal: controller.signal,
    });
    const { status, headers } = response;
    return { status, retryAfter: headers.get('retry-after'), body: parsed(await response.text()) };
  } catch (error) {
    halt.throwIfAborted();
    if (controller.signal.aborted) return `no answer came within ${timeoutMs / 1000} s`;
    const { code } = Object((error as Error).cause) as NodeJS.ErrnoException;
    if (code === 'ECONNREFUSED') return NOT_LISTENING;
    return `the connection failed${code ? ` (${code})` : ''}`;
  } finally {
    clearTimeout(timer);
    halt.removeEventListener('abort', abort);
  }
}

function mayPass(answer: Answer): boolean {
  const { status } = answer;
  if (status >= 500) return !isTooLong(answer) && !refusesEcho(answer);
  return status === 408 || status === 429;
}

/**
 * Sends `request` until the answer is one that another try would not change. A closed port is a
 * wrong address at first, and a server that is restarting once it `hasAnswered`.
 */
export async function post(
  served: Served,
  request: object,
  { patience, halt, onRetry }: Sending,
  hasAnswered: boolean,
): Promise<Answer> {
  const { timeoutMs, tries, firstPauseMs } = patience;
  for (let tried = 1; ; tried++) {
    const answer = await send(served, JSON.stringify(request), timeoutMs, halt);
    const isSilent = typeof answer === 'string';
    if (!isSilent && !mayPass(answer)) {
      onRetry(request, null);
      return answer;
    }
    if (answer === NOT_LISTENING && !hasAnswered)
      throw new InputError(`${placeOf(served)} cannot be reached: ${answer}.`);
    const cause = isSilent ? answer : describeAnswer(answer, served);
    const asked = isSilent ? 0 : askedPauseMs(answer.retryAfter);
    if (asked > LONGEST_PAUSE_MS) {
      const wait = counted(asked / 60_000, 'minute');
      throw new InputError(`${placeOf(served)} asks for a wait of ${wait} (${cause}).`);
    }
    if (tried >= tries) {
      const times = counted(tried, 'try', 'tries');
      throw new InputError(`${placeOf(served)} failed in ${times} (${cause}).`);
    }
    // Requests that failed together should not all come back together.
    const backoff = firstPauseMs * 2 ** (tried - 1) * (0.5 + Math.random() / 2);
    const waitMs = asked + backoff;
    onRetry(request, { cause, waitMs, next: tried + 1, tries });
    await sleep(waitMs, undefined, { signal: halt });
  }
}
