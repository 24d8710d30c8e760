import { useEffect, useRef, useState, type ReactElement } from 'react';
import { MODEL, type ChosenModels } from '../../protocol/methods/language-models.ts';
import type { MethodInfo } from '../../protocol/methods/method.ts';
import { useActions, type Action } from '../state/commands/actions.ts';
import { fileName, pickFile } from '../state/dataset/attachments.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { showError } from '../state/jobs.ts';
import {
  chooseSignals,
  lookForModels,
  useLanguageModels,
} from '../state/screens/language-models.ts';
import { useRun } from '../state/screens/run.ts';
import { useSources } from '../state/screens/signal-sources.ts';
import { Notice } from '../ui/Notice.tsx';
import { Section } from '../ui/Section.tsx';
import { EndpointDialog } from './EndpointDialog.tsx';
import './language.css';
import { ModelDialog } from './ModelDialog.tsx';
import { ModelOffer } from './ModelOffer.tsx';
import { needingReference, suggestedModels, titleOf } from './model-plan.ts';
import { useShortfall } from './use-shortfall.ts';

interface Props {
  /** Those that the screen is set to run. */
  methods: MethodInfo[];
}

function pickSignals(): void {
  pickFile().then((path) => path && chooseSignals(path), showError);
}

function ModelsInUse({ model, referenceModel }: ChosenModels): ReactElement {
  const offered = useLanguageModels((state) => state.offered);
  return (
    <div className="wrapping">
      <strong title={model}>{titleOf(offered, model)}</strong>
      {referenceModel && (
        <p className="muted small" title={referenceModel}>
          Reference: {titleOf(offered, referenceModel)}
        </p>
      )}
    </div>
  );
}

function Scorers({ methods }: Props): ReactElement {
  const [{ signals, model, referenceModel }, { language }] = [useSources(), useSummary()];
  const [{ offered, wanted }, shortfall] = [useLanguageModels(), useShortfall(methods)];
  const [dialog, setDialog] = useState<'model' | 'endpoint' | null>(null);
  // A run may have failed because a model has left the disk.
  const hasFailed = useRun((run) => run.failure !== null);
  useEffect(() => void lookForModels(), [model, referenceModel, hasFailed]);
  // The remedy may lie below the fold of a small window.
  const remedy = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (shortfall?.message) remedy.current?.scrollIntoView({ block: 'nearest' });
  }, [shortfall?.message, offered]);

  const takesModel = methods.some(({ parameters }) => MODEL in parameters);
  const isBuiltIn = !signals && !(model && takesModel);
  const recommended =
    offered && isBuiltIn ? suggestedModels(offered, offered.offers[0].id, methods) : undefined;
  const onOffer = takesModel ? (wanted ?? shortfall?.remedy ?? recommended) : undefined;
  const lacksName = shortfall && !shortfall.remedy;
  const others: (Action & { short: string })[] = [
    {
      title: 'Choose a language model…',
      short: lacksName ? 'Reference…' : 'Other model…',
      disabled: !takesModel || !offered,
      run: () => setDialog('model'),
    },
    { title: "Use a file of my model's scores…", short: 'File…', run: pickSignals },
    {
      title: 'Score at an endpoint…',
      short: 'Endpoint…',
      disabled: !takesModel,
      run: () => setDialog('endpoint'),
    },
  ];
  const builtIn = {
    title: 'Use the built-in model',
    disabled: isBuiltIn,
    run: () => chooseSignals(undefined),
  };
  useActions([...others, builtIn]);
  const back = !isBuiltIn && (
    <button className="link" onClick={builtIn.run}>
      {builtIn.title}
    </button>
  );
  return (
    <Section title="Scored by" aside={back}>
      {signals && (
        <strong className="clipped" title={signals}>
          {fileName(signals)}
        </strong>
      )}
      {model && takesModel && (
        <ModelsInUse model={model} referenceModel={needingReference(methods) && referenceModel} />
      )}
      {(shortfall ?? onOffer) && (
        <div ref={remedy} className="stack">
          {shortfall && <Notice>{shortfall.message}</Notice>}
          {offered && onOffer && (
            <ModelOffer offered={offered} models={onOffer} isQuiet={dialog === 'model'} />
          )}
        </div>
      )}
      {isBuiltIn && <p className="small">Now: the built-in model, a weak stand-in.</p>}
      <div className="scorer-links">
        {others
          .filter(({ disabled }) => !disabled)
          .map(({ title, short, run }) => (
            <button key={title} className="link" title={title} onClick={run}>
              {short}
            </button>
          ))}
      </div>
      <p className="help">Read as {language}.</p>
      {dialog === 'endpoint' && (
        <EndpointDialog onClose={() => setDialog(null)} onLocal={() => setDialog('model')} />
      )}
      {dialog === 'model' && offered && (
        <ModelDialog offered={offered} methods={methods} onClose={() => setDialog(null)} />
      )}
    </Section>
  );
}

/** Whose scores the language-model methods go by. One choice serves them all, on every screen. */
export function SignalsPanel({ methods }: Props): ReactElement | null {
  const { language } = useSummary();
  const scored = methods.filter(({ parameters }) => parameters.signals);
  return language && scored.length > 0 ? <Scorers methods={scored} /> : null;
}
