import { useId, useState, type FormEvent, type ReactElement } from 'react';
import type { ChosenModels, LanguageModelOffers } from '../../protocol/methods/language-models.ts';
import type { MethodInfo } from '../../protocol/methods/method.ts';
import { chooseModels, giveUpModels, useLanguageModels } from '../state/screens/language-models.ts';
import { useSources } from '../state/screens/signal-sources.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { JobProgress, useJob } from '../ui/JobProgress.tsx';
import { ModelNameField } from '../ui/ModelNameField.tsx';
import { Notice } from '../ui/Notice.tsx';
import { modelPlan, needingReference, offerFor, suggestedModels } from './model-plan.ts';

const OTHER = 'other';

interface ChoiceProps {
  label: string;
  help: string;
  offered: LanguageModelOffers;
  /** The ids of the offers that suit. */
  among: string[];
  name: string;
  onChange(name: string): void;
}

function ModelChoice({ label, help, offered, among, name, onChange }: ChoiceProps): ReactElement {
  const disabled = useJob('download') !== undefined;
  // Typing a folder's name must not close the box when it passes through an offer's id.
  const [isTyping, setTyping] = useState(false);
  const isListed = among.includes(name) && !isTyping;
  const choose = (value: string): void => {
    setTyping(false);
    onChange(value === OTHER ? '' : value);
  };
  return (
    <>
      <dt>{label}</dt>
      <dd className="stack">
        {among.length > 0 && (
          <select
            aria-label={label}
            aria-description={help}
            value={isListed ? name : OTHER}
            disabled={disabled}
            onChange={({ target }) => choose(target.value)}
          >
            {offered.offers
              .filter(({ id }) => among.includes(id))
              .map(({ id, title, merit }) => (
                <option key={id} value={id}>
                  {title} ({id === among[0] ? 'recommended' : merit})
                </option>
              ))}
            <option value={OTHER}>Another model…</option>
          </select>
        )}
        {!isListed && (
          <ModelNameField
            label={`${label} id or folder`}
            example="Qwen/Qwen2.5-0.5B"
            value={name}
            disabled={disabled}
            onChange={(typed) => {
              setTyping(true);
              onChange(typed);
            }}
          />
        )}
      </dd>
    </>
  );
}

interface Props {
  offered: LanguageModelOffers;
  /** Those that the models are for. */
  methods: MethodInfo[];
  onClose(): void;
}

/** Any language model that can run here. Closing it leaves a download running. */
export function ModelDialog({ offered, methods, onClose }: Props): ReactElement {
  const [inUse, { wanted, failure }, job] = [useSources(), useLanguageModels(), useJob('download')];
  const [paired, formId] = [needingReference(methods), useId()];
  const [form, setForm] = useState((): ChosenModels => {
    const { model = offered.offers[0].id, referenceModel } = wanted ?? inUse;
    return referenceModel ? { model, referenceModel } : suggestedModels(offered, model, methods);
  });
  const change = (models: ChosenModels): void => {
    giveUpModels();
    setForm(models);
  };

  const models = {
    model: form.model.trim(),
    referenceModel: paired && form.referenceModel?.trim(),
  };
  const { problem, consequence, action } = modelPlan(offered, models, inUse);
  const isComplete = models.model && (!paired || models.referenceModel);
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    void chooseModels(models).then((isChosen) => isChosen && onClose());
  };
  const close = (): void => {
    if (failure) giveUpModels();
    onClose();
  };
  const footer = (
    <>
      <span className="row spacer muted clipped">{job && <JobProgress job={job} />}</span>
      <button className="button" onClick={close}>
        Close
      </button>
      <button
        form={formId}
        className="button primary"
        disabled={!isComplete || problem !== undefined || job !== undefined}
      >
        {action}
      </button>
    </>
  );
  return (
    <Dialog title="Choose a language model" width={620} footer={footer} onClose={close}>
      <p className="muted">
        The model runs on this computer, and your text stays here. The nearer it is to the model
        that you will train, the better its scores suit.
        {paired &&
          ` ${paired.title} sets it against a reference: a better model with the same tokenizer.`}
      </p>
      <form id={formId} onSubmit={submit}>
        <dl className="taken model-form">
          <ModelChoice
            label="Model"
            help="The language model that scores every token."
            offered={offered}
            among={offered.offers.map(({ id }) => id)}
            name={form.model}
            onChange={(model) => {
              const isOwn = !offerFor(offered, form.referenceModel);
              const suited = offerFor(offered, model)?.reference;
              change({ model, referenceModel: suited ?? (isOwn ? form.referenceModel : '') });
            }}
          />
          {paired && (
            <ModelChoice
              label="Reference"
              help="A better model with the same tokenizer."
              offered={offered}
              among={[offerFor(offered, form.model)?.reference ?? []].flat()}
              name={form.referenceModel ?? ''}
              onChange={(referenceModel) => change({ ...form, referenceModel })}
            />
          )}
        </dl>
      </form>
      {problem ? (
        <Notice>{problem}</Notice>
      ) : (
        models.model && <p className="muted">{consequence}</p>
      )}
      {failure && !failure.cancelled && <Notice error>{failure.message}</Notice>}
    </Dialog>
  );
}
