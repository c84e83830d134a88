// Spectral peaks, and the fundamentals that explain them, on f32. src/analysis/contours describes the whole tracker.
//
// Peaks lie in three arrays, `apart` bytes from each other: frequency in bins, power and weight. Frame t has those from
// starts[t] up to starts[t + 1], lowest first.
import { addLanes, addProduct, largestLane, logarithm, sumOfPair, take } from './lanes';

/** A peak has to pass the background by this factor, plus these shares of its bin's earlier power and its frame's highest. */
const OVER_NOISE: f32 = 4;
const ECHO_SHARE: f32 = 0.02;
const ECHO_DECAY_PER_FRAME: f32 = 0.985;
const FAINTEST_SHARE: f32 = 1e-4;
/** With less than this share of a peak close by, it may be that one's side lobe. */
const SIDE_LOBE_SHARE: f32 = 0.003;
/** What sounds before or after the call raises the floor by this factor, and less with every frame further in. */
const OVER_BEYOND: f32 = 3;
const BEYOND_DECAY_PER_FRAME: f32 = 0.95;
/** But only up to these shares of the highest power, since the marks may cut the call itself. */
const MOST_THROUGHOUT: f32 = 0.2;
const MOST_ONE_SIDED: f32 = 0.03;
const OUTSIDE_BAND_WEIGHT: f32 = 0.8;

function largest(at: usize, end: usize): f32 {
  let most = f32x4.splat(0);
  for (; at < end; at += 16) most = f32x4.pmax(most, take(at, end - at));
  return largestLane(most);
}

/**
 * `resolution` is the bins in one over the window's length. `beyond` holds a frame before the call and one after it, and
 * `loudest` is the highest power of all. `echo` is `bins` zeros, with room for four more.
 */
// prettier-ignore
export function spectralPeaks(frames: i32, bins: i32, resolution: f32, low: f32, high: f32, loudest: f32, power: usize, noise: usize, beyond: usize, echo: usize, starts: usize, peaks: usize, apart: usize): void {
  const width = <usize>bins * 4,
    lowest = <usize>ceil(resolution * 2.5) * 4,
    reach = <usize>nearest(resolution * 4) * 4;
  let count = 0;
  store<i32>(starts, 0);
  for (let frame = 0; frame < frames; frame++, power += width) {
    const early = f32x4.splat(OVER_BEYOND * Mathf.pow(BEYOND_DECAY_PER_FRAME, <f32>min(frame, 200))),
      late = f32x4.splat(OVER_BEYOND * Mathf.pow(BEYOND_DECAY_PER_FRAME, <f32>min(frames - 1 - frame, 200))),
      faintest = f32x4.splat(FAINTEST_SHARE * largest(power + lowest, power + width));
    for (let at = lowest; at + 4 < width; at += 16) {
      const here = take(power + at, width - 4 - at);
      const echoing = f32x4.pmax(here, f32x4.mul(v128.load(echo + at), f32x4.splat(ECHO_DECAY_PER_FRAME)));
      v128.store(echo + at, echoing);
      let floors = addProduct(addProduct(faintest, v128.load(noise + at), f32x4.splat(OVER_NOISE)), echoing, f32x4.splat(ECHO_SHARE));
      const tops = v128.and(f32x4.gt(here, v128.load(power + at - 4)), f32x4.ge(here, v128.load(power + at + 4)));
      if (!v128.any_true(v128.and(tops, f32x4.gt(here, floors)))) continue;
      const before = v128.load(beyond + at),
        after = v128.load(beyond + width + at);
      const throughout = f32x4.mul(f32x4.splat(OVER_BEYOND), f32x4.pmin(before, after));
      const oneSided = f32x4.pmax(f32x4.mul(early, before), f32x4.mul(late, after));
      floors = f32x4.pmax(floors, f32x4.pmin(throughout, f32x4.splat(loudest * MOST_THROUGHOUT)));
      floors = f32x4.pmax(floors, f32x4.pmin(oneSided, f32x4.splat(loudest * MOST_ONE_SIDED)));
      for (let lanes = i32x4.bitmask(v128.and(tops, f32x4.gt(here, floors))); lanes; lanes &= lanes - 1) {
        const lane = ctz(lanes),
          bin = at + 4 * <usize>lane,
          middle = load<f32>(power + bin);
        const nearby = largest(power + (bin > reach ? bin - reach : 0), power + min(bin + reach + 4, width));
        const own = f32x4.extract_lane(v128.swizzle(floors, i32x4.splat(0x03020100 + 0x04040404 * lane)), 0);
        const floor = max(own, SIDE_LOBE_SHARE * nearby);
        if (middle <= floor) continue;
        // The top of a parabola through the logarithms.
        const logs = logarithm(addProduct(f32x4.splat(1e-9), v128.load(power + bin - 4), f32x4.splat(<f32>1 / middle)));
        const below = f32x4.extract_lane(logs, 0),
          above = f32x4.extract_lane(logs, 2);
        const shift = ((below - above) * 0.5) / min<f32>(below + above, -1e-6);
        const top = middle * (min<f32>(shift * (above - below) * 0.25, 0.4) + 1),
          place = <f32>(bin >> 2) + shift,
          to = peaks + 4 * <usize>count;
        count++;
        store<f32>(to, place);
        store<f32>(to + apart, top);
        store<f32>(to + 2 * apart, sqrt(sqrt(top)) * ((top - floor) / top) * (place >= low && place <= high ? <f32>1 : OUTSIDE_BAND_WEIGHT));
      }
    }
    store<i32>(starts + 4 * <usize>frame, count, 4);
  }
}

/** A frame keeps this many candidates, best first. Each is its score, hertz, power, loudest hertz and view. */
const CANDIDATES: usize = 8;
const CANDIDATE_BYTES: usize = 20;
/** Candidates come from dividing this many of the strongest peaks by whole numbers. */
const ANCHORS = 3;
/** Harmonics are told apart only by a window that holds this many periods. */
const FEWEST_PERIODS: f32 = 3.5;
/** A harmonic may be off by this share of its frequency, plus this share of the window's resolution. */
const TOLERANCE: f32 = 0.015;
const BLUR: f32 = 0.4;
/** With even harmonics alone, a fundamental only serves to carry a line through frames where the others fade. */
const EVEN_ONLY: f32 = 0.75;
/** A peak at half of a candidate says that it is really a second harmonic, and counts this much against it. */
const HALF_PRICE: f32 = 0.7;
/** Candidates that differ by less than this share are one. */
const SAME: f32 = 0.02;

function total(values: v128): f32 {
  return <f32>sumOfPair(addLanes(f64x2.splat(0), values));
}

/** A candidate takes the place of its twin, or of the worst, and rises to its rank. Gives that place, or 0. */
function placeFor(best: usize, score: f32, hz: f32): usize {
  let place = best;
  while (place < best + (CANDIDATES - 1) * CANDIDATE_BYTES && abs(load<f32>(place, 4) - hz) >= SAME * hz)
    place += CANDIDATE_BYTES;
  if (load<f32>(place) >= score) return 0;
  for (; place > best && load<f32>(place - CANDIDATE_BYTES) < score; place -= CANDIDATE_BYTES) {
    v128.store(place, v128.load(place - CANDIDATE_BYTES));
    store<f32>(place, load<f32>(place - 4), 16);
  }
  return place;
}

/** Scores a fundamental by the weight of the peaks that are its harmonics, less that of the rest. */
// prettier-ignore
function consider(guess: f32, resolution: f32, binHz: f32, view: f32, first: usize, end: usize, apart: usize, best: usize): void {
  const zero = f32x4.splat(0),
    one = f32x4.splat(1);
  let scores = zero, powers = zero, moments = zero, inertias = zero, loudest = zero, loudestPlaces = zero, odd = zero;
  for (let at = first; at < end; at += 16) {
    const places = take(at, end - at);
    const ratios = f32x4.mul(places, f32x4.splat(<f32>1 / guess));
    const numbers = f32x4.nearest(ratios);
    const tolerances = f32x4.pmin(f32x4.splat(0.3), addProduct(f32x4.splat((BLUR * resolution) / guess), ratios, f32x4.splat(TOLERANCE)));
    const off = f32x4.div(f32x4.sub(ratios, numbers), tolerances);
    const fits = f32x4.sub(one, f32x4.mul(off, off));
    const counted = f32x4.gt(numbers, zero);
    const matched = v128.and(counted, f32x4.gt(fits, zero));
    // Harmonic n counts for n^−⅜, or half of any fundamental would explain as much as it does.
    const root = f32x4.sqrt(f32x4.sqrt(f32x4.pmax(numbers, one)));
    const weights = v128.and(counted, f32x4.div(v128.load(at + 2 * apart), f32x4.mul(root, f32x4.sqrt(root))));
    scores = addProduct(scores, weights, v128.bitselect(fits, f32x4.mul(tolerances, f32x4.splat(-2)), matched));
    const isHalf = f32x4.lt(f32x4.abs(f32x4.sub(ratios, f32x4.splat(0.5))), f32x4.mul(tolerances, f32x4.splat(0.5)));
    scores = addProduct(scores, v128.and(isHalf, v128.load(at + 2 * apart)), f32x4.splat(-HALF_PRICE));
    const power = v128.and(matched, v128.load(at + apart));
    const lever = f32x4.mul(power, numbers);
    powers = f32x4.add(powers, power);
    moments = addProduct(moments, lever, places);
    inertias = addProduct(inertias, lever, numbers);
    loudestPlaces = v128.bitselect(places, loudestPlaces, f32x4.gt(power, loudest));
    loudest = f32x4.pmax(loudest, power);
    const halves = f32x4.mul(numbers, f32x4.splat(0.5));
    odd = v128.or(odd, v128.and(matched, f32x4.ne(halves, f32x4.floor(halves))));
  }
  const score = total(scores) * (v128.any_true(odd) ? <f32>1 : EVEN_ONLY);
  if (score <= load<f32>(best + (CANDIDATES - 1) * CANDIDATE_BYTES)) return;
  const hz = (binHz * total(moments)) / total(inertias);
  const place = placeFor(best, score, hz);
  if (!place) return;
  const loudestPlace = largestLane(v128.and(loudestPlaces, f32x4.eq(loudest, f32x4.splat(largestLane(loudest)))));
  v128.store(place, f32x4(score, hz, total(powers), binHz * loudestPlace));
  store<f32>(place, view, 16);
}

/** Adds one view's candidates to `best`, which starts as zeros. Only a peak from `low` to `high` suggests one. */
// prettier-ignore
export function pitchCandidates(frames: i32, resolution: f32, low: f32, high: f32, binHz: f32, view: f32, starts: usize, peaks: usize, apart: usize, best: usize): void {
  for (let frame = 0; frame < frames; frame++, starts += 4, best += CANDIDATES * CANDIDATE_BYTES) {
    const first = peaks + 4 * <usize>load<i32>(starts),
      end = peaks + 4 * <usize>load<i32>(starts, 4);
    let limit = <f32>Infinity;
    for (let anchor = 0; anchor < ANCHORS; anchor++) {
      let strongest: f32 = 0,
        place: f32 = 0;
      for (let at = first; at < end; at += 4) {
        const weight = load<f32>(at + 2 * apart);
        if (weight >= limit || weight <= strongest || load<f32>(at) < low || load<f32>(at) > high) continue;
        strongest = weight;
        place = load<f32>(at);
      }
      limit = strongest;
      const divisors = min(<i32>(place / resolution / FEWEST_PERIODS), anchor < 2 ? min(<i32>(end - first) / 4 + 2, 16) : 2);
      for (let divisor = 1; divisor <= divisors; divisor++)
        consider(place / <f32>divisor, resolution, binHz, view, first, end, apart, best);
    }
  }
}
