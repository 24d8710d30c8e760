import { Download } from 'lucide-react';
import type { ReactElement } from 'react';
import { useActions } from '../state/commands/actions.ts';
import { showError } from '../state/jobs.ts';
import type { Caption } from './caption.ts';
import './plots.css';
import { plotFormats, savePlot, type PlotFormat } from './save-plot.ts';
import type { Drawing } from './svg.ts';

interface Props {
  caption: Caption;
  /** Called only when the plot is saved. */
  draw(): Drawing;
}

/** Sits in the corner of the enclosing `.plot`, and shows while that has the pointer or the focus. */
export function SavePlot({ caption, draw }: Props): ReactElement {
  const save = (format: PlotFormat): void =>
    void savePlot(caption, draw(), format).catch(showError);
  useActions(
    plotFormats.map((format) => ({
      title: `Save as ${format.toUpperCase()}: ${caption.title}`,
      group: 'Plots',
      run: () => save(format),
    })),
  );
  return (
    <div className="save-plot">
      <Download />
      {plotFormats.map((format) => (
        <button
          key={format}
          aria-label={`${format.toUpperCase()} of ${caption.title}`}
          title={`Save this plot as ${format.toUpperCase()}`}
          onClick={() => save(format)}
        >
          {format.toUpperCase()}
        </button>
      ))}
    </div>
  );
}
