import type { Message, Segment } from './corpus.ts';
import { turnsOf } from './turns.ts';

export const ASSISTANT = /^(assistant|gpt|chatgpt|model|bot|ai|bard|bing|function_call)$/i;

const roles: [RegExp, Message['role']][] = [
  [ASSISTANT, 'assistant'],
  [/^(system|developer)$/i, 'system'],
  [/^(tool|function|observation|ipython)$/i, 'tool'],
];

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

/** A record's prompts become one turn of the user's, apart from the cell of its `system` column. */
export function messagesOf(parts: Part[], system: string | undefined): Message[] | null {
  if (parts.every(({ speaker, target }) => target && !speaker)) return null;
  const messages: Message[] = [];
  parts.forEach(({ speaker, text, target }, at) => {
    const spoken = speaker && (roles.find(([names]) => names.test(speaker))?.[1] ?? 'user');
    const role = spoken || (target ? 'assistant' : at === 0 && text === system ? 'system' : 'user');
    const last = messages.at(-1);
    if (!speaker && last?.role === role && last.target === target) last.content += `\n\n${text}`;
    else messages.push({ role, content: text, target });
  });
  return messages;
}
