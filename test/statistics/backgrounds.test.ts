import { expect, test } from 'vitest';
import { amongSites, compareSites, RATE } from '../../bench/statistics/backgrounds.js';
import { compareInWood } from '../../bench/statistics/distances.js';
import { createRandom } from '../../src/numerics/random.js';
import { chooseDonors } from '../../src/statistics/backgrounds/donors.js';
import { groupingOf } from '../../src/statistics/inference/grouping.js';

const random = createRandom(1);
/** Rising whistles that vary a little in pitch and length. */
const calls = Array.from({ length: 36 }, () => {
  const [hz, length] = [3000 + 40 * random.normal(), 2000 + random.below(200)];
  return Float32Array.from(
    { length },
    (_, i) => Math.sin((Math.PI * i) / length) * Math.sin((2 * Math.PI * (hz + 0.3 * i) * i) / RATE),
  );
});

/** Noise that rings around one frequency. */
function hum(hz) {
  const samples = new Float32Array(4 * RATE);
  for (let i = 2; i < samples.length; i++)
    samples[i] = random.normal() + 1.8 * Math.cos((2 * Math.PI * hz) / RATE) * samples[i - 1] - 0.81 * samples[i - 2];
  return samples;
}
const [town, wood] = [2500, 5000].map((hz) => ({ background: hum(hz), snrDb: 5 }));

test.each([
  ['two sites', { siteAt: amongSites([town, wood]) }],
  [
    'six sites',
    { siteAt: amongSites([town, wood].flatMap((site) => [5, 10, 15].map((snrDb) => ({ ...site, snrDb })))) },
  ],
  ['a covariate', { siteAt: (share) => ({ ...town, snrDb: 20 * share, name: Math.exp(2 * share).toFixed(3) }) }],
  ['two sites whose recordings are away', { siteAt: amongSites([town, wood]), away: true }],
])('a difference that backgrounds make between %s does not survive', async (_, trial) => {
  const { permanova, backgroundsMatched, verdict, cause, warnings } = await compareSites({ calls, ...trial }, 1);
  expect(permanova.p).toBeLessThan(0.05);
  expect(backgroundsMatched.permanova.p).toBeGreaterThan(0.05);
  expect([verdict, cause]).toEqual(['no evidence', 'backgrounds']);
  expect(backgroundsMatched.stretches.steady).toBe(trial.away ? calls.length : 0);
  expect(warnings.join().includes('Steady noise')).toBe(Boolean(trial.away));
});

test('a true difference in pitch survives, at its true size', async () => {
  const { backgroundsMatched, answer } = await compareSites(
    { calls, siteAt: amongSites([town, { ...wood, shift: 5 }]) },
    1,
  );
  expect(answer.slice(0, 2).join(' ')).toMatch(/^Calls differ.* is [12]\d\d Hz higher in “site-2” than in “site-1”/);
  // A second noise as loud as the first doubles the power.
  expect(backgroundsMatched.snrLossDb).toBeCloseTo(3, 0);
  const { low, high } = backgroundsMatched.effects.find(({ name }) => name === 'centroid_hz');
  // The whistles sweep from 3,000 to 4,260 Hz.
  expect([low < 0.05 * 3630, high > 0.05 * 3630, low > 0]).toEqual([true, true, true]);
});

test.each([
  [{ shift: 0 }, 'recording'],
  [{ shift: 0, tight: true }, 'recording'],
  [{ shift: 8 }, 'spectrograms'],
])('calls from further away, %j, are put down to the %s', async (wood, expected) => {
  const { permanova, cause, recording } = await compareInWood({ calls, background: town.background, ...wood }, 1);
  expect([permanova.p < 0.01, cause]).toEqual([true, expected]);
  expect(recording.conditions.find(({ name }) => name === 'echo')).toMatchObject({
    most: 'B',
    p: expect.closeTo(0, 2),
  });
});

test('a call has a donor in each other group, of its own stratum and about as noisy', () => {
  const all = Array.from({ length: 60 }, (_, call) => call);
  const [term, strata] = [3, 2].map((count) => groupingOf(all.map((call) => call % count)));
  chooseDonors({ used: all, term, strata }, all, random).forEach((donors, call) => {
    expect([call, ...donors].map((each) => each % 3).sort()).toEqual([0, 1, 2]);
    expect(donors.filter((donor) => donor % 2 === call % 2 && Math.abs(donor - call) < 6)).toHaveLength(2);
  });
});
