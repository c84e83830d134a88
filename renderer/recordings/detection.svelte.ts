import type { DetectionOptions, Preview } from '../../src/calls/detection/types.js';

/** The detector's settings, which outlast the panel, and what it would find in the stretch in sight. */
class Detection {
  options = $state<{ -readonly [Name in keyof DetectionOptions]: DetectionOptions[Name] }>({});
  preview = $state.raw<Preview>();
}

export const detection = new Detection();
