import { useEffect, type ReactElement } from 'react';
import { useSummary } from '../state/dataset/dataset.ts';
import { offerMethods } from '../state/screens/schedule.ts';
import { PlayScreen } from './PlayScreen.tsx';
import { RaceScreen } from './RaceScreen.tsx';
import './schedule.css';
import { useScheduleMode } from './ScheduleSettings.tsx';

export function ScheduleScreen(): ReactElement {
  const { key } = useSummary().edits;
  useEffect(() => void offerMethods(), [key]);
  return useScheduleMode() === 'play' ? <PlayScreen /> : <RaceScreen />;
}
