import type { Command } from 'commander';
import { downloadLanguageModel, listLanguageModels } from '../worker/index.ts';
import { print, printJson, tell, terminalJob } from './terminal.ts';

async function languageModels({
  download,
  json,
}: {
  download?: string;
  json?: boolean;
}): Promise<void> {
  if (download !== undefined) {
    const name = await downloadLanguageModel(download, terminalJob());
    return tell(`It is on this machine. Use it with --model ${name}.`);
  }
  const offers = listLanguageModels();
  if (json) return printJson(offers);
  for (const { id, title, megabytes, licence, merit, reference, host, installed } of offers) {
    const state = installed ? 'downloaded' : `${megabytes} MB from ${host}`;
    const notes = [title, merit, reference && `its reference is ${reference}`].filter(Boolean);
    print(`${id}: ${notes.join('; ')} (${licence}; ${state})\n`);
  }
}

export function addLanguageModels(program: Command): void {
  program
    .command('language-models')
    .description('list the recommended language models, or download one')
    .option('--download <id>', 'download one of these or any Hugging Face id, or resume doing so')
    .option('--json', 'print JSON')
    .action(languageModels);
}
