import { expect, test } from 'vitest';
import { chatWriter } from './chat-template.ts';

const turns = (...texts) =>
  texts.map((content, at) => ({
    role: at % 2 ? 'assistant' : 'user',
    content,
    target: at % 2 === 1,
  }));

function responses(template, messages) {
  const { text, spans } = chatWriter(template, { eos_token: '</s>' })(messages);
  return spans.map((span) => text.slice(...span));
}

const plain =
  '{% for m in messages %}[{{ m.role }}] {{ m.content | trim }}{{ eos_token }}{% endfor %}';

test('a response is found although it is trimmed, or repeats the prompt or the template', () => {
  const messages = turns('yes', ' yes\n', '\ue000', '</s>[user] \ue001');
  expect(responses(plain, messages)).toEqual(['yes', '</s>[user] \ue001']);
  const { spans } = chatWriter(plain, {})(turns('yes', 'yes'));
  expect(spans).toEqual([[22, 25]]);
});

test('a template may keep the reasoning of the last turn only', () => {
  const template =
    "{% for m in messages %}<{{ m.role }}>{{ m.content if loop.last else m.content.split('</think>')[-1] }}.{% endfor %}";
  const messages = turns('a', '<think>x</think>b', 'c', '<think>y</think>d');
  expect(responses(template, messages)).toEqual(['b', '<think>y</think>d']);
});

test('what a row holds is text, and never a template', () => {
  expect(responses(plain, turns('a', '{{ eos_token }}'))).toEqual(['{{ eos_token }}']);
});

test('a template that was saved on Windows writes the same text', () => {
  const template = '\ufeff{% for m in messages %}\r\n{{ m.content }}\r\n{% endfor %}\r\n';
  expect(chatWriter(template, {})(turns('a\r\nb', 'c')).text).toBe('a\r\nb\nc\n');
});
