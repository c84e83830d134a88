import { join } from 'node:path';
import { EMPTY_PROJECT } from '../../src/project/project.js';

export const FIXTURE = join(import.meta.dirname, 'fixtures/version-1.pipit');

export const recording = (name, path = `/field/${name}`, more = {}) => ({
  name,
  path,
  channel: 0,
  info: { format: 'WAV', sampleRate: 1000, channels: 2, frames: 10_000, metadata: {}, warnings: [], ...more },
});

export const call = (id, startSeconds, more = {}) => ({
  id,
  recording: 'dawn.wav',
  startSeconds,
  endSeconds: startSeconds + 0.5,
  label: 'a',
  covariates: {},
  ...more,
});

export const smallProject = () => ({
  ...EMPTY_PROJECT,
  recordings: [recording('dawn.wav')],
  calls: [
    call('one', 1, { covariates: { bird: 'B1', quality: 'good' } }),
    call('two', 3, { label: 'b', covariates: { bird: 'B1', quality: 'poor' } }),
  ],
});
