import type { PointerEvent as ReactPointerEvent } from 'react';

export interface Point {
  x: number;
  y: number;
}

/** Where the pointer is, from the element's top left corner. */
export function pointIn(
  element: Element,
  { clientX, clientY }: { clientX: number; clientY: number },
): Point {
  const { left, top } = element.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

const CLICK_SLACK = 3;

/** Follows a press until it is let go. `onEnd` is told whether it stayed a click. */
export function followDrag(
  press: ReactPointerEvent<HTMLElement>,
  onMove: (point: Point) => void,
  onEnd?: (wasClick: boolean) => void,
): void {
  if (press.button !== 0) return;
  const element = press.currentTarget;
  const listening = new AbortController();
  let wasClick = true;
  const move = (event: PointerEvent): void => {
    wasClick &&=
      Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) < CLICK_SLACK;
    if (!wasClick) onMove(pointIn(element, event));
  };
  const end = (): void => {
    listening.abort();
    onEnd?.(wasClick);
  };
  element.setPointerCapture(press.pointerId);
  element.addEventListener('pointermove', move, listening);
  element.addEventListener('lostpointercapture', end, listening);
}
