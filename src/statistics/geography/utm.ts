// Eastings and northings of the UTM grid, which starts afresh in each zone.

export interface Zone {
  /** From 1 to 60. */
  readonly number: number;
  /** Undefined where the cell does not say. */
  readonly isSouth?: boolean;
  /** True for `17S` at a northing that suits both band S, which is north of the equator, and the southern hemisphere. */
  readonly isDoubtful?: boolean;
}

/** The northings of band S, from 32° to 40° north. */
const BAND_S = { least: 3_540_000, most: 4_435_000 };

/** Reads `17`, `17T`, `17 N`, `UTM zone 17 south` and `EPSG:32617`. */
export function parseZone(cell: string, northing: number): Zone | undefined {
  const [, grid, code] = /^(?:epsg:? ?)?(326|327|258|269)(\d\d)$/i.exec(cell) ?? [];
  if (grid) return { number: Number(code), isSouth: grid === '327' };
  const [, digits, letters = ''] = /^(?:utm ?)?(?:zone ?|z)?(\d\d?) ?(north|south|[c-hj-np-x])?$/i.exec(cell) ?? [];
  const [number, band] = [Number(digits), letters.toLowerCase()];
  if (!(number >= 1 && number <= 60)) return undefined;
  if (band !== 's') return { number, isSouth: band ? band === 'south' || band < 'n' : undefined };
  const isDoubtful = northing >= BAND_S.least && northing <= BAND_S.most;
  return { number, isSouth: !isDoubtful, isDoubtful };
}

/** WGS 84's third flattening, and the length of a radian of meridian at the grid's scale, in metres. */
const N = 1 / (2 * 298.257223563 - 1);
const RADIUS = ((0.9996 * 6378137) / (1 + N)) * (1 + N ** 2 / 4);
/** Krüger's series to the third order, which is good to a millimetre within a zone. */
const TO_SPHERE = [N / 2 - (2 * N ** 2) / 3 + (37 * N ** 3) / 96, N ** 2 / 48 + N ** 3 / 15, (17 * N ** 3) / 480];
const TO_LATITUDE = [2 * N - (2 * N ** 2) / 3 - 2 * N ** 3, (7 * N ** 2) / 3 - (8 * N ** 3) / 5, (56 * N ** 3) / 15];
const DEGREES = 180 / Math.PI;

const series = (terms: readonly number[], wave: (multiple: number) => number): number =>
  terms.reduce((total, term, i) => total + term * wave(2 * i + 2), 0);

export function degreesOfUtm(easting: number, northing: number, zone: Zone): [longitude: number, latitude: number] {
  const [up, across] = [(northing - (zone.isSouth ? 1e7 : 0)) / RADIUS, (easting - 500_000) / RADIUS];
  const y = up - series(TO_SPHERE, (k) => Math.sin(k * up) * Math.cosh(k * across));
  const x = across - series(TO_SPHERE, (k) => Math.cos(k * up) * Math.sinh(k * across));
  const conformal = Math.asin(Math.sin(y) / Math.cosh(x));
  return [
    6 * zone.number - 183 + DEGREES * Math.atan2(Math.sinh(x), Math.cos(y)),
    DEGREES * (conformal + series(TO_LATITUDE, (k) => Math.sin(k * conformal))),
  ];
}
