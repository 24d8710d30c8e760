/** What can be done at once to the flagged boxes of all the pictures in a list. */
import type { Edit } from '../../protocol/dataset/edits.ts';
import { counted, formatCount } from '../../protocol/words.ts';
import { accepted, changeAll, isCutOff, keeping } from './flagged-boxes.ts';
import type { BoxVerdicts, FlaggedBox } from './flagged-boxes.ts';

/** No action here drops a picture: one bad box is no reason to lose the others. */
export function bulkBoxEdits(
  list: 'label' | 'bad-box',
  flagged: FlaggedBox[],
  verdicts: BoxVerdicts,
): { title: string; letters: string[]; edit: Edit }[] {
  const [boxes, kept] = [accepted(flagged, verdicts), keeping(flagged)];
  const count = ({ length }: unknown[]): string => counted(length, 'box', 'boxes');
  const keep = kept.boxes ? count(kept.boxes) : counted(kept.keep?.length ?? 0, 'picture');
  const dropping = list === 'label' ? flagged : flagged.filter(isCutOff);
  const dropped = changeAll(dropping, { change: 'drop' });
  const [accept, drop] =
    list === 'label'
      ? [`Relabel ${count(boxes)} as suggested`, `Drop ${count(dropped)}`]
      : [
          `Drop ${counted(boxes.length, 'needless box', 'needless boxes')}`,
          `Drop ${formatCount(dropped.length)} over the edge`,
        ];
  return [
    { title: accept, letters: ['A'], edit: { boxes } },
    { title: `Keep ${keep}`, letters: ['K'], edit: kept },
    { title: drop, letters: ['D'], edit: { boxes: dropped } },
  ];
}
