import { expect, test } from 'vitest';
import { categoryColour, NEUTRAL } from '../../renderer/components/palette.js';
import { filterFor } from '../../renderer/state/filter.js';

const call = { label: 'Chip', site: 'north', snr_db: 12.5, 'Wind speed': '3', depth: '', tilt: '-2', clipped: false };

test.each([
  ['chi site:north', true],
  ['site:nor', false],
  ['snr_db>10', true],
  ['SNR_dB > 12.5', false],
  ['snr_db>=12.5 snr_db<1e2', true],
  ['wind_speed=3 tilt<-1', true],
  ['wind_speed!=3', false],
  ['depth<1', false],
  ['site>0', false],
  ['nothing!=0', false],
  ['clipped:false', true],
])('the filter "%s" gives %s', (query, passes) => {
  expect(filterFor(query)(call)).toBe(passes);
});

test.each([false, true])('forty labels have forty colours, and none is the grey of no label (dark: %s)', (dark) => {
  const colours = Array.from({ length: 40 }, (_, index) => categoryColour(index, dark));
  expect(new Set([...colours, NEUTRAL]).size).toBe(41);
  for (const colour of colours.slice(10)) {
    const channels = colour
      .match(/^#(..)(..)(..)$/)
      .slice(1)
      .map((hex) => parseInt(hex, 16));
    expect(Math.max(...channels) - Math.min(...channels)).toBeGreaterThan(60);
  }
});
