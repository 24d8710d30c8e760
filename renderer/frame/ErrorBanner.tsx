import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { dismissError, useJobs } from '../state/jobs.ts';
import { Notice } from '../ui/Notice.tsx';

export function ErrorBanner(): ReactElement | null {
  const error = useJobs((state) => state.error);
  if (error === null) return null;
  return (
    <div className="error-banner">
      <Notice error>{error}</Notice>
      <button className="button quiet" title="Dismiss" onClick={dismissError}>
        <X />
      </button>
    </div>
  );
}
