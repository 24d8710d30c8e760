import type { Segment } from './corpus.ts';
import { turnsOf } from './turns.ts';

export const ASSISTANT = /^(assistant|gpt|chatgpt|model|bot|ai|bard|bing|function_call)$/i;

/** A cell or a turn. */
export interface Part extends Segment {
  speaker?: string;
}

/** Of a conversation, only the assistant's turns can be targets. */
export function partsOf(cell: string, target: boolean): Part[] {
  const parts: Part[] = turnsOf(cell)?.map(({ speaker, words }) => ({
    speaker,
    text: words,
    target: target && ASSISTANT.test(speaker),
  })) ?? [{ text: cell, target }];
  return parts.filter(({ text }) => text.trim() !== '');
}

/**
 * The one template: parts are joined by a blank line, and a turn comes after a line that holds its
 * speaker and a colon. What the template adds is a target only inside a stretch of plain text.
 */
export function joinParts(parts: Part[]): Segment[] {
  const segments: Segment[] = [];
  const add = (text: string, target: boolean): void => {
    const last = segments.at(-1);
    if (last?.target === target) last.text += text;
    else segments.push({ text, target });
  };
  parts.forEach(({ speaker, text, target }, at) => {
    if (at > 0) add('\n\n', target && parts[at - 1].target && !speaker);
    if (speaker) add(`${speaker}:\n`, false);
    add(text, target);
  });
  return segments;
}
