export interface Turn {
  speaker: string;
  words: string;
}

/** OpenAI's content is a string or a list of parts; a turn that only calls a tool has none. */
function contentOf(turn: Record<string, unknown>): string {
  const content = turn.content ?? turn.value ?? turn.text;
  if (typeof content === 'string') return content;
  if (Array.isArray(content))
    return content.map((part) => (typeof part === 'string' ? part : (part?.text ?? ''))).join(' ');
  return turn.tool_calls ? JSON.stringify(turn.tool_calls) : '';
}

/** The turns of a ShareGPT or OpenAI conversation; undefined for anything else. */
export function turnsOf(cell: string): Turn[] | undefined {
  if (!/^\[\s*\{/.test(cell)) return undefined;
  try {
    const records: Record<string, unknown>[] = JSON.parse(cell);
    const turns = records.map((turn) => ({
      speaker: turn.role ?? turn.from,
      words: contentOf(turn),
    }));
    return turns.every((turn): turn is Turn => typeof turn.speaker === 'string')
      ? turns
      : undefined;
  } catch {
    return undefined;
  }
}
