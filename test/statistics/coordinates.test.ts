import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readCovariates } from '../../src/annotations/covariates.js';
import { toSheet } from '../../src/annotations/sheet/sheet.js';
import { readColumn } from '../../src/annotations/values/column.js';
import { parseAngle } from '../../src/annotations/values/degrees.js';
import { distanceApart, positionOf, readCoordinates } from '../../src/statistics/geography/coordinates.js';
import { degreesOfUtm, parseZone } from '../../src/statistics/geography/utm.js';

/** Calls with these rows as their covariates: as they come from a sheet, or as an older project stored them. */
function callsOf(header, rows, isImported = true) {
  const lines = [header, ...rows].map((cells, row) => ({ row: row + 1, cells: cells.map(String) }));
  const sheet = toSheet(lines, 0, 'sheet.csv', []);
  const stored = sheet.rows.map(({ cells }) => Object.fromEntries(sheet.names.map((name, i) => [name, cells[i]])));
  return (isImported ? readCovariates(sheet, [], {}, []) : stored).map((covariates, i) => ({
    recording: `b${i}.wav`,
    label: '',
    covariates,
  }));
}

const kmApart = ({ east, north, degrees }, a, b) =>
  distanceApart(...[a, b].map((call) => positionOf(east.values[call], north.values[call], degrees)));

describe('degrees', () => {
  test.each([
    ...['-73.5125', '−73,5125', '73.5125 W', '73.5125°w', 'W73.5125', '73.5125 west', '-73.5125 W', '07330.750 W'],
    ...[`73°30'45"W`, '73° 30′ 45″ W', `73º30’45''W`, `W 73° 30.75'`, `W073 30,750`, '73 30 45 W', '-73:30:45'],
    ...['73d30m45sW', '-73d 30m 45s', `73 deg 30' 45.00" W`, '73-30-45W'],
  ])('%s is 73.5125° west', (cell) => {
    expect(Number(readColumn('longitude', [cell]).values[0])).toBeCloseTo(-73.5125, 7);
  });

  test.each([`45°61'N`, `45.5°30'N`, 'N 45 S', '73.5 O', 'north', '1 2 3 4'])('%s is refused', (cell) => {
    expect(parseAngle(cell)).toBeUndefined();
  });

  test('any angle survives being written in degrees, minutes and seconds, also within a degree of the equator', () => {
    fc.assert(
      fc.property(fc.integer({ min: -324_000, max: 324_000 }), fc.boolean(), (seconds, hasLetter) => {
        const size = Math.abs(seconds);
        const digits = `${Math.floor(size / 3600)}°${Math.floor(size / 60) % 60}'${size % 60}"`;
        const cell = hasLetter ? digits + (seconds < 0 ? 'S' : 'N') : (seconds < 0 ? '-' : '') + digits;
        expect(parseAngle(cell).degrees).toBeCloseTo(seconds / 3600, 9);
      }),
      { seed: 1 },
    );
  });

  test('south is no unit, a comma is no thousands mark, and a latency is no latitude', () => {
    expect(readColumn('latitude', ['0.22 s', '0.5 s']).values).toEqual(['-0.22', '-0.5']);
    expect(readColumn('lat', ['33.5 south', '34 south']).values).toEqual(['-33.5', '-34']);
    expect(readColumn('lat', ['45,100', '45,250'], { marks: new Set(['.']) }).values).toEqual(['45.100', '45.250']);
    expect(readColumn('response_lat', ['0.22 s', '0.5 s']).values).toEqual(['0.22', '0.5']);
  });

  const layouts = [
    [
      ['LAT', 'NS', 'LON', 'EW'],
      [0.25, 'S', 36.5, 'W'],
      [0.75, 'N', 36.5, 'W'],
    ],
    [
      ['LAT', '', 'LON', ''],
      [0.25, 's', 36.5, 'w'],
      [0.75, 'n', 36.5, 'w'],
    ],
    [
      ['GPSLatitudeRef', 'GPSLatitude', 'GPSLongitudeRef', 'GPSLongitude'],
      ['South', 0.25, 'West', 36.5],
      ['North', 0.75, 'West', -36.5],
    ],
    [
      ['lat_deg', 'lat_min', 'hemisphere', 'lon_deg', 'lon_min', 'lon_sec'],
      [0, 15, 'S', -36, 30, 0],
      [0, 45, 'N', -36, 29, 60],
    ],
    [
      ['Latitud', 'Longitud'],
      [`0°15'S`, '36,5 W'],
      [`0°45'N`, '36,5 W'],
    ],
    [
      ['lat', 'aspect', 'Longitude (W)'],
      [-0.25, 'N', 36.5],
      [0.75, 'S', 36.5],
    ],
    [
      ['gps', 'site'],
      ['-0.25, -36.5', 'a'],
      [`0°45'00"N 36°30'00"W`, 'b'],
    ],
    [
      ['lon_lat', 'site'],
      ['-36.5 -0.25', 'a'],
      ['POINT (-36.5 0.75)', 'b'],
    ],
  ];
  test.each(layouts)('the columns %j are read', (header, ...rows) => {
    for (const isImported of [true, false]) {
      const { east, north, degrees } = readCoordinates(callsOf(header, rows, isImported), undefined);
      expect([degrees, east.values, north.values, east.doubts]).toEqual([true, [-36.5, -36.5], [-0.25, 0.75], []]);
    }
  });

  test('a sheet’s latitude takes its sign, so that it can be compared', () => {
    const [header, ...rows] = layouts[0];
    expect(callsOf(header, rows).map(({ covariates }) => covariates.LAT)).toEqual(['-0.25', '0.75']);
  });

  test('what cannot be read is named', () => {
    const some = callsOf(
      ['lat', 'lon'],
      [
        ['45 N', '3 E'],
        ['46 N', '3 E'],
        ['3 E', '47 N'],
      ],
    );
    expect(readCoordinates(some, undefined).east.doubts.join()).toMatch(/“47 N” could not be read as a longitude/);
    expect(readCoordinates(some.slice(2), undefined)).toMatch(/“47 N” could not be read as a longitude, such as/);
  });
});

describe('UTM', () => {
  test('the central meridian has the length of the ellipse’s arc', () => {
    const [a, e2, steps] = [6378137, 0.00669437999014, 20_000];
    let arc = 0;
    for (let i = 0; i < steps; i++)
      arc +=
        (a * (1 - e2) * (Math.PI / 3 / steps)) / (1 - e2 * Math.sin(((i + 0.5) * Math.PI) / 3 / steps) ** 2) ** 1.5;
    expect(degreesOfUtm(500_000, 0.9996 * arc, { number: 32 })).toEqual([9, expect.closeTo(60, 7)]);
    expect(degreesOfUtm(500_000, 1e7 - 0.9996 * arc, { number: 19, isSouth: true })).toEqual([
      -69,
      expect.closeTo(-60, 7),
    ]);
  });

  test('zones meet on the equator at an easting of 833,978.56 m', () => {
    expect(degreesOfUtm(833_978.56, 0, { number: 31 })[0]).toBeCloseTo(6, 6);
  });

  test.each([
    ['17T', 5e6, false],
    ['36 M', 9.9e6, true],
    ['23S', 7.4e6, true],
    ['11S', 3.8e6, false],
    ['EPSG:32719', 4e6, true],
  ])('zone %s at a northing of %d', (cell, northing, isSouth) => {
    expect(parseZone(cell, northing).isSouth).toBe(isSouth);
  });

  test.each([
    [
      ['easting', 'northing', 'utm_zone'],
      [731_000, 5e6, '17T'],
      [269_000, 5e6, '18T'],
    ],
    [
      ['UTM_E', 'UTM_N', 'zone'],
      [731_000, 5e6, 17],
      [269_000, 5e6, 18],
    ],
    [
      ['easting', 'northing'],
      ['17T 731000', 5e6],
      ['18T 269000', 5e6],
    ],
  ])('neighbours in two zones are neighbours: %j', (header, ...rows) => {
    // At 45.1° north a zone is 472 km wide, and these lie 231 km to either side of their meridians.
    expect(kmApart(readCoordinates(callsOf(header, rows), undefined), 0, 1)).toBeCloseTo(10, 0);
  });

  test('so are those on either side of the equator', () => {
    const calls = callsOf(
      ['easting', 'northing', 'zone'],
      [
        [5e5, 1000, '37N'],
        [5e5, 9_999_000, '37M'],
      ],
    );
    expect(kmApart(readCoordinates(calls, undefined), 0, 1)).toBeCloseTo(2, 1);
  });

  test('one zone, or a study’s own zones, leave the metres as they are', () => {
    for (const zones of [
      ['17T', '17T'],
      [1, 2],
    ]) {
      const calls = callsOf(
        ['easting', 'northing', 'zone'],
        zones.map((zone, i) => [731_000 + 300 * i, 5e6, zone]),
      );
      expect(kmApart(readCoordinates(calls, undefined), 0, 1)).toBe(300);
    }
  });

  test('eastings that seem to cross a zone that is not given are doubted', () => {
    const calls = callsOf(
      ['easting', 'northing'],
      [
        [731_000, 5e6],
        [269_000, 5e6],
      ],
    );
    expect(readCoordinates(calls, undefined).east.doubts.join()).toContain('two zones');
  });
});

describe('a place far from the rest', () => {
  const doubtsWith = (last) => {
    const rows = [...[0, 1, 2, 3, 4].map((i) => [`S${i}`, 45 + i / 10, -73.5]), ['Mill', ...last]];
    return readCoordinates(callsOf(['site', 'lat', 'lon'], rows), undefined).east.doubts.join();
  };

  test.each([
    [[45.5, 73.5], 'A sign may be wrong'],
    [[-73.5, 45.5], 'swapped'],
    [[54.5, -73.5], 'slip'],
  ])('%j is named', (position, cause) => {
    expect(doubtsWith(position)).toMatch(new RegExp(`“Mill” lie far from the rest.*${cause}`));
  });

  test('an outlying site is not', () => expect(doubtsWith([46.2, -73])).toBe(''));
});
