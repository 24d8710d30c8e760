import { expect, test } from 'vitest';
import { needsMultilingual } from './language.ts';

const english = [
  'I lost my card yesterday, what should I do?',
  'top up failed',
  'lol no way',
  'Pizza margherita was great, service slow',
  'def main(): return 42',
  'PIN?',
  '12345',
  '',
];

test('English, however short or informal, keeps the English model', async () => {
  expect(await needsMultilingual(english)).toBe(false);
  expect(await needsMultilingual([])).toBe(false);
});

test.each([
  'Ich habe gestern meine Karte verloren, was soll ich tun?',
  'No puedo transferir dinero a la cuenta de mi hermano',
  'Saya tidak bisa masuk ke akun saya sejak kemarin',
  'Jeg har mistet mit kort og ved ikke hvad jeg skal gøre',
  'Я вчера потерял карту',
  '我的卡丢了',
  'ካርዴን አጣሁ',
])('a minority of texts like "%s" calls for the multilingual one', async (text) => {
  expect(await needsMultilingual([...english, text])).toBe(true);
  expect(await needsMultilingual([...new Array(30).fill(english[0]), text])).toBe(false);
});
