import type { ReactElement } from 'react';

const source = new URL('../../assets/icon.svg', import.meta.url).href;

export function Logo({ size }: { size: number }): ReactElement {
  return <img src={source} alt="" width={size} height={size} draggable={false} />;
}
