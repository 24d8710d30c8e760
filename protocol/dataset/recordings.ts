/** Recorded training runs, as the window finds them among files and keeps them in a project. */
import { z } from 'zod';

/** What a run's embeddings are called as a column. If the name is taken, the run's is added to it. */
export const EMBEDDING_COLUMN = 'embedding';

/** Said wherever a run's embeddings are offered, or used, as the features. */
export const TRAINED_ON_LABELS =
  "A model's embeddings reflect the labels that it was trained on, the wrong ones too. They hide wrong labels from Winnow's proxy, and flatter a comparison's figures.";

export const attachedRecording = z.object({
  path: z.string(),
  /** It is a copy that a browser sent, and so does not grow with the run. */
  isCopy: z.boolean().optional(),
  /** The dataset's training rows have moved, come or gone since it was attached. */
  isOutdated: z.boolean().optional(),
});
export type AttachedRecording = z.infer<typeof attachedRecording>;

/** Whose signals the methods, steps and checks go by. What is left out is Winnow's own. */
export const chosenSources = z.object({
  /** A file of token signals. */
  signals: z.string().optional(),
  /** A language model that runs on this machine, in place of such a file, and its reference. */
  model: z.string().optional(),
  referenceModel: z.string().optional(),
  /** The path of the one among `recordings` that is chosen. */
  dynamics: z.string().optional(),
  recordings: z.array(attachedRecording),
});
export type ChosenSources = z.infer<typeof chosenSources>;

/** Some dropped or chosen paths, sorted by what they are. */
export interface SortedPaths {
  data: string[];
  recordings: (AttachedRecording & { hasEmbeddings: boolean })[];
}
