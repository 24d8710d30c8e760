import type { ReactElement } from 'react';
import type { ChosenModels, LanguageModelOffers } from '../../protocol/methods/language-models.ts';
import { chooseModels, giveUpModels, useLanguageModels } from '../state/screens/language-models.ts';
import { useSources } from '../state/screens/signal-sources.ts';
import { JobProgress, useJob } from '../ui/JobProgress.tsx';
import { Notice } from '../ui/Notice.tsx';
import { modelPlan, namesOf, titleOf } from './model-plan.ts';

interface Props {
  offered: LanguageModelOffers;
  models: ChosenModels;
  /** Whether the dialog is open, which then says what has gone wrong. */
  isQuiet: boolean;
}

/** Some models that are not in use yet: what they would take, and then how their download goes. */
export function ModelOffer({ offered, models, isQuiet }: Props): ReactElement {
  const [inUse, { wanted, failure }, job] = [useSources(), useLanguageModels(), useJob('download')];
  const { problem, consequence, action } = modelPlan(offered, models, inUse);
  const [title, reference] = namesOf(models).map((name) => titleOf(offered, name));
  const hasModel = models.model === inUse.model && !offered.missing.includes(models.model);
  const addsReference = hasModel && reference;
  const retry = failure?.cancelled ? 'Resume' : 'Try again';
  return (
    <div className="stack model-offer">
      <div className="wrapping">
        <strong>{addsReference ? reference : title}</strong>
        <p className="muted small">
          {reference && !addsReference && `With ${reference} as its reference. `}
          {problem ?? consequence}
        </p>
      </div>
      {failure && !failure.cancelled && !isQuiet && <Notice error>{failure.message}</Notice>}
      {job && <JobProgress job={job} />}
      {!job && !problem && (
        <div className="row">
          <button
            className="button primary spacer"
            disabled={wanted !== null && !failure}
            onClick={() => void chooseModels(models)}
          >
            {failure ? retry : action}
          </button>
          {failure && (
            <button className="button" onClick={giveUpModels}>
              Not now
            </button>
          )}
        </div>
      )}
    </div>
  );
}
