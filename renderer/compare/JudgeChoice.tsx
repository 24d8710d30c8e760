import type { ComponentProps, ReactElement } from 'react';
import { proxyWords } from '../../protocol/experiment/proxy-words.ts';
import { MOST_PARALLEL } from '../../protocol/experiment/trainer.ts';
import { parseBudgets } from '../../protocol/methods/budget.ts';
import type { TrainerForm } from '../../protocol/project/saved-view.ts';
import { formatCount } from '../../protocol/words.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { useComparison } from '../state/screens/comparison.ts';
import { changeTrainer, useTrainer } from '../state/screens/trainer.ts';
import { CountField } from '../ui/CountField.tsx';
import { Field } from '../ui/Field.tsx';
import { Segmented } from '../ui/Segmented.tsx';

/** The default settings come to dozens of trainings, which is worth knowing beforehand. */
function useTrainerHelp(): string {
  const { subject, methods, budgets, subsets = [], seeds } = useComparison();
  if (subject === 'recipe') return 'Your script trains with and without each step, for each seed.';
  const perSeed =
    new Set(['random', ...methods]).size * parseBudgets(budgets).length + 2 * subsets.length + 1;
  return `Your script trains on each subset: up to ${formatCount(perSeed * seeds)} times with these settings.`;
}

export function JudgeChoice(): ReactElement {
  const judge = useTrainer(({ form }) => (form.isJudge ? 'trainer' : 'proxy'));
  const [trainerHelp, { task }] = [useTrainerHelp(), useSummary()];
  const proxyHelp = proxyWords[task === 'none' ? 'classification' : task].help;
  return (
    <Field label="Judge" help={judge === 'proxy' ? proxyHelp : trainerHelp}>
      <Segmented
        label="Judge"
        value={judge}
        segments={[
          { value: 'proxy', content: 'Proxy' },
          { value: 'trainer', content: 'Your trainer' },
        ]}
        onChange={(value) => changeTrainer({ isJudge: value === 'trainer' })}
      />
    </Field>
  );
}

/** Each key is taken as it is typed, so that Run needs no Enter first. */
function typing(
  name: 'command' | 'cwd' | 'metric',
  form: TrainerForm,
): ComponentProps<'input'> & ComponentProps<'textarea'> {
  return {
    value: form[name],
    spellCheck: false,
    className: 'trainer-text',
    onChange: ({ target }: { target: { value: string } }) =>
      changeTrainer({ [name]: target.value }),
  };
}

export function TrainerFields(): ReactElement {
  const [form, hasTestSplit] = [useTrainer((state) => state.form), useSummary().splits.test > 0];
  const commandHelp = (
    <>
      It is given <code>{'{rows}'}</code>, <code>{'{weights}'}</code> and <code>{'{labels}'}</code>{' '}
      as files with a line for each row, and <code>{'{seed}'}</code>. It prints its metrics as a
      line of JSON, such as <code>{'{"accuracy": 0.91}'}</code>.
    </>
  );
  return (
    <>
      <Field label="Command" below help={commandHelp}>
        <textarea
          rows={3}
          placeholder="python train.py --rows {rows} --seed {seed}"
          {...typing('command', form)}
        />
      </Field>
      <Field label="Folder" below help="Where the command runs.">
        <input type="text" placeholder="Where Winnow was started" {...typing('cwd', form)} />
      </Field>
      <Field label="Main metric" below help="The one that ranks the methods.">
        <input type="text" placeholder="Accuracy, or else the first" {...typing('metric', form)} />
      </Field>
      <Field label="Better is" help="The guess is lower for a loss or an error.">
        <Segmented
          label="Better is"
          value={form.better}
          segments={[
            { value: 'guess', content: 'Guess' },
            { value: 'higher', content: 'Higher' },
            { value: 'lower', content: 'Lower' },
          ]}
          onChange={(better) => changeTrainer({ better })}
        />
      </Field>
      {!hasTestSplit && (
        <Field
          label="Hold rows out"
          help="Sets a fifth aside as {test_rows}, for a script without a test set."
        >
          <input
            type="checkbox"
            checked={form.holdOut}
            onChange={({ target }) => changeTrainer({ holdOut: target.checked })}
          />
        </Field>
      )}
      <CountField
        label="Trials at once"
        help="Each needs its own memory."
        value={form.parallel}
        max={MOST_PARALLEL}
        onChange={(parallel) => changeTrainer({ parallel })}
      />
      <FreshChoice />
    </>
  );
}

function FreshChoice(): ReactElement {
  return (
    <Field
      label="Train afresh"
      help="The next run forgets cached trials. Tick it after changing a file that the command does not name."
    >
      <input
        type="checkbox"
        checked={useTrainer((state) => state.fresh)}
        onChange={({ target }) => useTrainer.setState({ fresh: target.checked })}
      />
    </Field>
  );
}
