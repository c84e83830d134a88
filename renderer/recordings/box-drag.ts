import type { Box } from '../../src/api/views.js';
import { clamp } from '../state/format.js';
import type { Viewport } from './viewport.svelte.js';

/** What is held: the whole box, or its edges by compass point, as in `nw`. */
export type Grip = 'move' | 'n' | 's' | 'e' | 'w' | 'nw' | 'ne' | 'sw' | 'se';

export const GRIPS = ['n', 's', 'e', 'w', 'nw', 'ne', 'sw', 'se'] as const;

const ordered = (a: number, b: number): number[] => [Math.min(a, b), Math.max(a, b)];

function moved(box: Box, seconds: number, hertz: number, view: Viewport): Box {
  const shift = clamp(seconds, -box.startSeconds, view.totalSeconds - box.endSeconds);
  const times = { startSeconds: box.startSeconds + shift, endSeconds: box.endSeconds + shift };
  const { lowHz, highHz } = box;
  if (lowHz === undefined || highHz === undefined) return { ...times, lowHz, highHz };
  const rise = Math.round(clamp(hertz, -lowHz, view.sampleRate / 2 - highHz));
  return { ...times, lowHz: lowHz + rise, highHz: highHz + rise };
}

/** Where a box ends up when `grip` is dragged by so many pixels. Times land on whole samples. */
export function dragBox(box: Box, grip: Grip, right: number, down: number, view: Viewport): Box {
  const onSample = (seconds: number): number => Math.round(seconds * view.sampleRate) / view.sampleRate;
  const seconds = onSample((right / view.width) * view.spanSeconds);
  const hertz = view.hertzAt(down) - view.hertzAt(0);
  if (grip === 'move') return moved(box, seconds, hertz, view);
  const time = (edge: string, value: number): number =>
    grip.includes(edge) ? clamp(onSample(value + seconds), 0, view.totalSeconds) : value;
  const [startSeconds, endSeconds] = ordered(time('w', box.startSeconds), time('e', box.endSeconds));
  if (!/[ns]/.test(grip)) return { startSeconds, endSeconds, lowHz: box.lowHz, highHz: box.highHz };
  const pitch = (edge: string, value: number): number =>
    grip.includes(edge) ? clamp(Math.round(value + hertz), 0, view.sampleRate / 2) : value;
  const [lowHz, highHz] = ordered(pitch('s', box.lowHz ?? view.lowHz), pitch('n', box.highHz ?? view.highHz));
  return { startSeconds, endSeconds, lowHz, highHz };
}
