import { useEffect, type ReactElement } from 'react';
import { useSummary } from '../state/dataset/dataset.ts';
import { offerMethods, useSchedule } from '../state/screens/schedule.ts';
import { PlayScreen } from './PlayScreen.tsx';
import { RaceScreen } from './RaceScreen.tsx';
import './schedule.css';

export function ScheduleScreen(): ReactElement {
  const { key } = useSummary().edits;
  useEffect(() => void offerMethods(), [key]);
  return useSchedule((state) => state.mode) === 'play' ? <PlayScreen /> : <RaceScreen />;
}
