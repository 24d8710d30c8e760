import { Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Role } from '../../protocol/dataset/dataset.ts';
import { builtInFeatures } from '../../protocol/dataset/encoders.ts';
import { describeSplits, formatCount } from '../../protocol/words.ts';
import { WaitingTerms } from '../recording/WaitingRecordings.tsx';
import { chooseData } from '../state/commands/commands.ts';
import type { Draft } from '../state/dataset/dataset.ts';
import { changeDraft, confirmDraft, discardDraft } from '../state/dataset/opening.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { JobProgress, useJob } from '../ui/JobProgress.tsx';
import { Notice, Warnings } from '../ui/Notice.tsx';
import { CandidateChoice } from './CandidateChoice.tsx';
import { ColumnTable } from './ColumnTable.tsx';
import { encoderPlan, type EncoderPlan } from './encoder-plan.ts';
import { FeatureChoice } from './FeatureChoice.tsx';
import { LabelChoice } from './LabelChoice.tsx';
import { ReadingOptions } from './ReadingOptions.tsx';
import { withRole } from './roles.ts';

function withEncoder(features: string, plan: EncoderPlan | undefined, { preview }: Draft): string {
  if (!plan?.isUsed) return features;
  const name = plan.offer?.title ?? plan.name;
  return features.replace(builtInFeatures(preview.encoders[0].embeds), () => name);
}

/** In a small window the message lies below the columns, out of sight. */
function bringIntoView(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' });
}

export function ConfirmDialog({ draft }: { draft: Draft }): ReactElement {
  const { name, rowCount, splits, columns, features, warnings, problem } = draft.preview;
  const { candidates } = draft.preview;
  const plan = encoderPlan(draft.preview, draft.encoder);
  const [job, fault] = [useJob('open'), draft.failure ?? problem];
  const assign = (names: string[], role: Role): void =>
    void changeDraft(draft, withRole(draft.handle.options, columns, names, role));

  const footer = (
    <>
      <span className="row spacer muted clipped">
        {job ? (
          <JobProgress job={job} />
        ) : (
          <>
            <button className="button quiet" onClick={() => chooseData('files')}>
              <Plus /> Add files
            </button>
            <button className="button quiet" onClick={() => chooseData('folder')}>
              <Plus /> Add a folder
            </button>
          </>
        )}
      </span>
      <button className="button" onClick={() => discardDraft(draft)}>
        Cancel
      </button>
      <button
        className="button primary"
        disabled={problem !== null}
        aria-disabled={job !== undefined}
        onClick={() => job ?? void confirmDraft(draft)}
      >
        Open dataset
      </button>
    </>
  );
  return (
    <Dialog title={name} width={760} footer={footer} onClose={() => discardDraft(draft)}>
      <dl className="taken">
        <dt>{draft.preview.task === 'detection' ? 'Pictures' : 'Rows'}</dt>
        <dd>
          {formatCount(rowCount)}
          {describeSplits(splits)}
        </dd>
        {candidates && (
          <>
            <dt>Responses</dt>
            <dd className="row candidates">
              <CandidateChoice draft={draft} candidates={candidates} />
            </dd>
          </>
        )}
        <dt>Features</dt>
        <dd className="clipped">{features ? withEncoder(features, plan, draft) : '–'}</dd>
        {plan && (
          <>
            <dt className="encoder-choice">Encoder</dt>
            <dd className="encoder-choice">
              <FeatureChoice draft={draft} plan={plan} />
            </dd>
          </>
        )}
        <LabelChoice draft={draft} />
        <WaitingTerms draft={draft} />
      </dl>
      <ColumnTable columns={columns} onAssign={assign} />
      <ReadingOptions draft={draft} />
      <Warnings warnings={warnings} />
      {fault && (
        <div key={fault} ref={bringIntoView}>
          <Notice error>{fault}</Notice>
        </div>
      )}
    </Dialog>
  );
}
