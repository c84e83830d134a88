import { describe, expect, test } from 'vitest';
import { shareDiffering, simulateStudy, STUDIES, verdictOf } from '../../bench/statistics/verdicts.js';
import { readStudy } from '../../src/statistics/design/question.js';
import { suggestColumns } from '../../src/statistics/design/suggestions.js';
import { occasionsOf } from '../../src/statistics/design/visits.js';
import { describeIndividuality } from '../../src/statistics/individuality.js';
import { limitOfF, studentLimit, tailOfF } from '../../src/statistics/inference/distributions.js';
import { compareBy, sampleFrom, sampleOfCalls, signature } from './support.js';

describe('where recordings and visits differ too', () => {
  test.each([
    ['Before and after', 6],
    ['Before and after', 7],
    ['Individuals, 1 to 4 visits', 3],
    ['Temperature, mostly between recordings', 3],
  ])('%s, with %i birds, seldom differs by chance and mostly does when it should', (name, birds) => {
    expect(shareDiffering(STUDIES[name], birds, 0, 100)).toBeLessThanOrEqual(0.08);
    expect(shareDiffering(STUDIES[name], birds, 5, 20)).toBeGreaterThan(0.5);
  });

  test('five birds before and after cannot tell, however large the effect, and six could', () => {
    const sample = simulateStudy(STUDIES['Before and after'], 5, 20, 0);
    const { verdict, answer } = compareBy(sample, 'treatment');
    expect([verdict, verdictOf(sample, 'treatment')]).toEqual(['cannot tell', 'cannot tell']);
    expect(answer.join(' ')).toMatch(/only 5 birds, each compared with itself.*at least 6 birds/);
  });
});

describe('visits', () => {
  const twoDays = (more) => (i) => ({ individual: `b${i % 2}`, file: i % 12, ...more(i % 2, i) });
  const byDay = ({ individual }) => signature(individual, 5);

  test.each([
    ['dates', (day, i) => ({ recorded: `2024-05-0${day + 1}T06:${10 + (i % 12)}:00` }), {}],
    ['a usual name', (day) => ({ session: `s${day}` }), {}],
    ['the names of files', (day, i) => ({ file: `2024050${day + 1}_06${10 + (i % 12)}00` }), {}],
    ['a column that is named', (day) => ({ ausflug: day }), { visit: 'ausflug' }],
  ])('one bird on two days is not two birds, by %s', (_, more, design) => {
    const sample = sampleOfCalls(60, twoDays(more), byDay);
    const { verdict, answer, classification } = compareBy(sample, 'individual', design);
    expect([verdict, classification]).toEqual(['cannot tell', undefined]);
    expect(answer.at(-1)).toContain('4 different days');
    expect(compareBy(sample, 'individual', { visit: '' }).verdict).toBe('differ');
  });

  test('a night is one visit, and a date of ringing is none', () => {
    const callsOf = (covariates) => sampleFrom(covariates.map((each) => ({ scores: [0], covariates: each }))).calls;
    const night = ['01T22:00', '01T23:30', '02T01:00', '02T22:30'].map((time) => ({ timestamp: `2024-05-${time}` }));
    const { names } = occasionsOf(callsOf(night));
    expect(names.map((name) => name === names[0])).toEqual([true, true, true, false]);
    expect(occasionsOf(callsOf([{ ringing_date: '2020-05-01' }]))).toBeUndefined();
  });
});

describe('the answer', () => {
  const sized = (place, groups = 2, calls = 600) => {
    const sample = sampleOfCalls(calls, (i) => ({ site: `s${i % groups}` }), place);
    const values = sample.calls.map((_, i) => 4000 + 100 * sample.scores.data[3 * i]);
    return compareBy(
      { ...sample, measurements: [{ name: 'peak_freq_hz', title: 'Peak frequency (Hz)', values }] },
      'site',
    );
  };

  test('a slight difference is not headed like a strong one', () => {
    const [slight, strong] = [0.35, 15].map((size) => sized(({ site }) => [site === 's0' ? size : 0, 0, 0]).answer);
    expect([slight[0], strong[0]]).toEqual([
      'Calls differ by site, but only slightly.',
      'Calls differ strongly by site.',
    ]);
    expect(strong[1]).toMatch(/^Peak frequency is 1\.[45]\d? kHz higher in “s0” than in “s1” \(95% interval/);
  });

  test('among several groups it names the extremes, with an interval that holds the truth', () => {
    const { extremes } = sized(({ site }) => [{ s1: 3, s3: -2 }[site] ?? 0, 0, 0], 4, 120).effects[0];
    expect(extremes).toMatchObject({ highest: 's1', lowest: 's3', among: 4 });
    expect([extremes.low < 500, extremes.high > 500, extremes.low > 350]).toEqual([true, true, true]);
  });

  test('no evidence says what could have been missed, which is more with fewer calls', () => {
    const [few, many] = [20, 600].map((calls) => sized(undefined, 2, calls));
    const missed = ({ answer }) => Number(/up to ([\d.]+) Hz in peak frequency/.exec(answer.join(' '))[1]);
    expect([few.verdict, many.verdict]).toEqual(['no evidence', 'no evidence']);
    expect(missed(few)).toBeGreaterThan(2 * missed(many));
  });
});

test('accuracy has the p and the interval of its birds, not of its calls', () => {
  const accuracyOf = (place) =>
    compareBy(
      sampleOfCalls(240, (i) => ({ site: i % 2, bird: i % 12 }), place),
      'site',
    ).classification;
  const [chance, real] = [({ bird }) => signature(bird, 5), ({ site }) => signature(site, 20)].map(accuracyOf);
  expect([chance.p > 0.05, chance.high - chance.low > 0.3]).toEqual([true, true]);
  // Wilson's lower limit for 12 of 12, with Student's t on 11 degrees of freedom.
  expect(real).toMatchObject({ accuracy: 1, p: 0.01, low: expect.closeTo(12 / (12 + 2.201 ** 2), 3) });
});

test('a rare difference in dispersion within birds has a large F', () => {
  const noise = sampleOfCalls(400, (i) => ({ x: `g${i % 2}`, bird: (i >> 1) % 10 }));
  const data = noise.scores.data.map((value, at) => {
    const call = Math.floor(at / 3);
    return value * (call % 2 ? 3 : 1) + signature((call >> 1) % 10, 4)[at % 3];
  });
  const { p, tested } = compareBy({ ...noise, scores: { ...noise.scores, data } }, 'x').dispersion;
  expect([p < 0.01, tested.df, tailOfF(tested.f, 1, 9) < 0.01]).toEqual([true, [1, 9], true]);
});

test('two birds give a repeatability no interval', () => {
  const plain = sampleOfCalls(
    40,
    (i) => ({ bird: i % 2 }),
    ({ bird }) => [10 * bird],
  );
  const sample = { ...plain, measurements: [{ name: 'm', title: 'M', values: [...plain.scores.data] }] };
  const { measurements, summary } = describeIndividuality(sample, readStudy(sample.calls));
  expect([measurements[0].low, summary[0]]).toEqual([NaN, expect.stringContaining('too few birds for an interval')]);
});

test('what a detector says of a call is not offered as a predictor', () => {
  const { calls } = sampleOfCalls(20, (i) => ({
    call_level: 'note',
    score: `0.${500 + i}`,
    Confidence: i / 20,
    mass_g: 20 + i,
  }));
  expect(suggestColumns(calls).map(({ column }) => column)).toEqual(['mass_g']);
});

test('F and t agree with their tables', () => {
  expect([1, 3, 30, 1e6].map((df) => studentLimit(df).toFixed(3))).toEqual(['12.706', '3.182', '2.042', '1.960']);
  expect([limitOfF(0.05, 5, 10), limitOfF(0.01, 3, 20)].map((f) => f.toFixed(3))).toEqual(['3.326', '4.938']);
});

describe('a change through the morning', () => {
  const timestamp = (i) => `2024-05-01T0${5 + (i % 4)}:${10 + (i % 47)}:00`;
  const sample = sampleOfCalls(
    120,
    (i) => ({ timestamp: timestamp(i), hour: i % 4 }),
    ({ hour }) => [hour, 0, 0],
  );
  const rising = (noise) => sample.calls.map((_, i) => 4000 + 100 * (i % 4) + noise * sample.scores.data[3 * i + 1]);
  const pitch = {
    name: 'contour_mean_hz',
    title: 'Mean pitch (Hz)',
    values: rising(10).map((hz, i) => (i % 3 ? NaN : hz)),
  };
  const centroid = { name: 'centroid_hz', title: 'Centroid (Hz)', values: rising(100) };
  const compared = (...measurements) => compareBy({ ...sample, measurements }, 'timestamp');

  test('is with the time of day, and not with the column that also holds the date', () => {
    const { summary } = compared(centroid);
    expect(summary[0]).toMatch(/^Calls change (strongly )?with time of day/);
    expect(summary.join(' ')).not.toContain('timestamp');
  });

  test('is told by a measurement that all the calls have, or else says how few have it', () => {
    const both = compared(pitch, centroid);
    expect(both.effects[0].name).toBe('contour_mean_hz');
    expect(both.answer[1]).toMatch(/^Centroid rises/);
    expect(both.summary.join(' ')).toContain('mean pitch (measured in only 40 of the 120 calls)');
    expect(compared(pitch).answer[1]).toMatch(/^Mean pitch, measured in only 40 of the 120 calls, rises/);
  });
});
