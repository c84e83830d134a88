import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inlineRunner } from '../../src/core/tasks.js';
import { findMoved } from '../../src/project/relink.js';
import { writeSound } from '../api/sounds.js';
import { scratch } from '../support/files.js';
import { recording } from './support.js';

const lost = (name, root = '/old') =>
  recording(name, `${root}/${name}`, { sampleRate: 8000, channels: 1, frames: 800 });

function find(recordings, files) {
  const folder = scratch();
  for (const [name, frames] of Object.entries(files)) writeSound(join(folder, name), 8000, new Float32Array(frames));
  return findMoved(recordings, folder, { runner: inlineRunner }).then((found) =>
    Object.fromEntries([...found].map(([name, path]) => [name, path.slice(folder.length + 1).replaceAll('\\', '/')])),
  );
}

test('files of one name are told apart by their folders, even from a Windows path', async () => {
  const recordings = [lost('north/dawn.wav'), { ...lost('south/dawn.wav'), path: 'D:\\Field\\South\\DAWN.WAV' }];
  expect(await find(recordings, { 'x/south/dawn.wav': 800, 'x/north/dawn.wav': 800 })).toEqual({
    'north/dawn.wav': 'x/north/dawn.wav',
    'south/dawn.wav': 'x/south/dawn.wav',
  });
});

test("one site's file is never taken for another's, nor a file of another length", async () => {
  const recordings = [lost('north/dawn.wav'), lost('south/dawn.wav'), lost('dusk.wav'), lost('noon.wav')];
  const files = { 'north/dawn.wav': 800, 'dusk.wav': 801, 'a/noon.wav': 800, 'b/noon.wav': 800 };
  expect(await find(recordings, files)).toEqual({ 'north/dawn.wav': 'north/dawn.wav' });
});
