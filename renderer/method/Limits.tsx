import { X } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { describeLimit, type ColumnLimit } from '../../protocol/methods/limits.ts';
import { call } from '../engine/client.ts';
import { fileName } from '../state/dataset/attachments.ts';
import { openDataset, useSummary } from '../state/dataset/dataset.ts';
import { dismissError, runJob, showError } from '../state/jobs.ts';
import { choose, useRun } from '../state/screens/run.ts';
import { Field } from '../ui/Field.tsx';
import { FileField } from '../ui/FileField.tsx';
import { TypedValue } from '../ui/TypedValue.tsx';
import { LimitForm } from './LimitForm.tsx';

function capitalised(words: string): string {
  return words[0].toUpperCase() + words.slice(1);
}

function subjectOf(limit: ColumnLimit): string {
  return JSON.stringify([limit.kind, limit.column, 'value' in limit ? limit.value : undefined]);
}

/** A second limit of one kind on the same rows takes the first one's place. */
function addLimit(limit: ColumnLimit): void {
  const others = useRun.getState().limits.filter((each) => subjectOf(each) !== subjectOf(limit));
  choose({ limits: [...others, limit] });
}

function Setting({ words, onRemove }: { words: string; onRemove(): void }): ReactElement {
  return (
    <li className="row small">
      <span className="wrapping spacer">{capitalised(words)}</span>
      <button className="button quiet" title={`Remove: ${words}`} onClick={onRemove}>
        <X />
      </button>
    </li>
  );
}

/** Typing an id is what allows its download. */
async function fetchTokenizer(tokenizer: string): Promise<void> {
  const { id } = openDataset().handle;
  dismissError();
  await runJob('import', 'Finding the tokenizer', (job) =>
    call(id, 'downloadTokenizer', { tokenizer }, job),
  );
  choose({ tokenizer });
}

function TokenizerChoice(): ReactElement {
  const set = (tokenizer: string | undefined): void =>
    choose({ tokenizer: tokenizer || undefined });
  return (
    <>
      <Field
        label="Tokenizer"
        below
        help="Counts tokens for a budget or a filter. Without one, each word and punctuation mark is a token."
      >
        <TypedValue
          label="Tokenizer"
          value=""
          placeholder="A Hugging Face id, or a path"
          onCommit={(text) => void (text.trim() && fetchTokenizer(text.trim()).catch(showError))}
        />
      </Field>
      <FileField prompt="Choose a tokenizer.json…" path={undefined} onChange={set} />
    </>
  );
}

/** The limits on columns and the tokenizer. Those in force are listed, and their forms folded away. */
export function Limits(): ReactElement | null {
  const [{ selects, limits, tokenizer }, { language }] = [useRun(), useSummary()];
  const [isOpen, setOpen] = useState(false);
  const [inForce, topics] = [selects ? limits : [], [selects && 'limits', language && 'tokenizer']];
  const title = topics.filter(Boolean).join(' and ');
  const isFile = tokenizer?.endsWith('.json');
  return (
    <>
      {(inForce.length > 0 || tokenizer) && (
        <ul className="limits" aria-label="Limits">
          {inForce.map((limit, at) => (
            <Setting
              key={at}
              words={describeLimit(limit)}
              onRemove={() => choose({ limits: limits.toSpliced(at, 1) })}
            />
          ))}
          {tokenizer && (
            <Setting
              words={`tokens are counted with ${isFile ? fileName(tokenizer) : tokenizer}`}
              onRemove={() => choose({ tokenizer: undefined })}
            />
          )}
        </ul>
      )}
      {title && (
        <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
          <summary className="small">{capitalised(title)}</summary>
          {isOpen && (
            <div className="stack">
              {selects && <LimitForm onAdd={addLimit} />}
              {language && <TokenizerChoice />}
            </div>
          )}
        </details>
      )}
    </>
  );
}
