import { counted, formatCount } from '../../../protocol/words.ts';
import { findContamination, hasTextEncoder } from '../../audit/contamination/contamination.ts';
import { USUAL_RULES, type Match } from '../../audit/contamination/contamination.ts';
import { originalContext } from '../../audit/points.ts';
import { poolRows } from '../../methods/pins.ts';
import { defineStep, unchecked } from '../step.ts';

export const contamination = defineStep({
  id: 'contamination',
  title: 'Benchmark leaks',
  summary: 'Drops rows that contain a prompt or an answer of a benchmark file, in any layout.',
  parameters: {
    file: {
      type: 'file',
      title: 'Benchmark',
      help: 'Its templates and system prompts are ignored.',
      stage: 'fit',
      default: '',
      suitsAnyRows: true,
    },
    rule: {
      type: 'choice',
      title: 'Rule',
      help: "Tulu 3's rule uses the share below, and lm-evaluation-harness's the words in a row.",
      stage: 'select',
      default: 'either',
      choices: ['either', 'tulu', 'lm-eval'],
    },
    share: {
      type: 'number',
      title: 'Share of a test item',
      help: "A row leaks if its 8-grams cover more than this share of a prompt's or an answer's words.",
      stage: 'select',
      default: USUAL_RULES.share,
      min: 0,
      max: 0.99,
    },
    run: {
      type: 'integer',
      title: 'Words in a row',
      help: 'A row leaks if it shares this many words in a row with a test item.',
      stage: 'select',
      default: USUAL_RULES.run,
      min: 8,
      max: 50,
    },
    embedding: {
      type: 'choice',
      title: 'Match by embedding',
      help: 'Also finds reworded prompts. Auto does so when the dataset has a pretrained encoder.',
      stage: 'fit',
      default: 'auto',
      choices: ['auto', 'always', 'never'],
    },
    cosine: {
      type: 'number',
      title: 'Cosine',
      help: "From which two prompts' embeddings count as a match.",
      stage: 'select',
      default: USUAL_RULES.cosine,
      min: 0.5,
      max: 1,
    },
  },
  describe: ({ file }) => file.replace(/[/\\]+$/, '').replace(/^.*[/\\]/s, ''),
  // Prompts are embedded apart from their rows, whose answers and templates would drown them.
  readsEmbeddings: () => false,

  async run(
    { workspace, pool, dataset, seed, job },
    { file: path, rule, share, run, embedding, cosine },
  ) {
    if (path === '') return unchecked('No benchmark has been chosen yet.');
    const embeds = embedding === 'auto' ? hasTextEncoder(dataset) : embedding === 'always';
    const found = await findContamination(originalContext(workspace, seed, job), path, {
      share: rule === 'lm-eval' ? Infinity : share,
      run: rule === 'tulu' ? Infinity : run,
      cosine: embeds ? cosine : undefined,
    });
    if (found.unchecked) return unchecked(found.unchecked);

    const drop = poolRows(pool, [...found.matches.keys()]).map((at) => pool.sourceRows[at]);
    const matchOf = (row: number): Match => found.matches.get(row) as Match;
    const items = new Set(Array.from(drop, (row) => matchOf(row).item));
    const reach = hasTextEncoder(dataset)
      ? embeds
        ? 'Prompts were also compared by meaning.'
        : 'Only words were compared, so a reworded item is missed.'
      : 'Only wording was compared. With a pretrained encoder, reworded prompts are found too.';
    return {
      drop,
      reasonOf: (row, full) => matchOf(row).reason(full),
      explanation: `${counted(drop.length, 'row matches', 'rows match')} ${formatCount(items.size)} of the ${counted(found.itemCount, 'item')} in ${found.file}. ${reach}`,
    };
  },
});
