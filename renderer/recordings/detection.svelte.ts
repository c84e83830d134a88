import type { DetectionOptions, Preview } from '../../src/detection/types.js';

/** The detector's settings, which outlast the panel, and what it would find in the stretch in sight. */
class Detection {
  options = $state<{ -readonly [Name in keyof DetectionOptions]: DetectionOptions[Name] }>({});
  preview = $state.raw<Preview>();
  /** Whether the next click on a box cuts it in two. */
  cutting = $state(false);
  /** Where the pointer is over the spectrogram. */
  pointerSeconds?: number;
  /** Of the call that was selected when the user began to drag over a stretch. */
  lastLabel = '';
  tool = $state<'call' | 'detect' | 'review' | 'file'>('call');
}

export const detection = new Detection();
