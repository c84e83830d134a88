// Integrates the phase's gradient outwards from the loudest cells. Phases are in turns.
import { logarithm, put } from './lanes';

/** Buckets of nearly equal level stand in for a heap. Each is a linked list of cells, which ends in −1. */
const LEVELS = 64;
const SEEDS = memory.data(4 * LEVELS),
  WAITING = memory.data(4 * LEVELS);

/** The byte offsets of the five values in the record of a cell. */
const LEVEL = 0,
  PER_FRAME = 4,
  PER_BIN = 8,
  NEXT_SEED = 12,
  NEXT_WAITING = 16,
  RECORD: usize = 20;
/** The level of a cell that has its phase. */
const DONE = -1;

/** A number from 0 to 1 that looks random, from the finaliser of MurmurHash3. */
function scattered(value: u32): f32 {
  value = (value ^ (value >> 16)) * 0x85ebca6b;
  value = (value ^ (value >> 13)) * 0xc2b2ae35;
  return <f32>(<i32>(value >> 8)) / 16777216;
}

function push(buckets: usize, level: i32, cell: usize, link: usize): void {
  store<i32>(link, load<i32>(buckets + <usize>level * 4));
  store<i32>(buckets + <usize>level * 4, <i32>cell);
}

/** Gives a cell its phase and queues it, unless it has one. Returns the level that it waits at. */
function reach(records: usize, phases: usize, cell: usize, phase: f32): i32 {
  const record = records + RECORD * cell,
    level = load<i32>(record, LEVEL);
  if (level == DONE) return level;
  store<i32>(record, DONE, LEVEL);
  store<f32>(phases + 4 * cell, phase - nearest(phase));
  push(WAITING, level, cell, record + NEXT_WAITING);
  return level;
}

function spreadFrom(seed: usize, bins: usize, records: usize, phases: usize): void {
  for (let top = reach(records, phases, seed, 0); top >= 0;) {
    const first = load<i32>(WAITING + <usize>top * 4);
    if (first < 0) {
      top--;
      continue;
    }
    const cell = <usize>first,
      record = records + RECORD * cell;
    store<i32>(WAITING + <usize>top * 4, load<i32>(record, NEXT_WAITING));
    const phase = load<f32>(phases + 4 * cell);
    for (let side = -1; side <= 1; side += 2) {
      const along = cell + <usize>side * bins,
        across = cell + <usize>side,
        half = <f32>side / 2;
      const perFrame = load<f32>(record, PER_FRAME) + load<f32>(records + RECORD * along, PER_FRAME),
        perBin = load<f32>(record, PER_BIN) + load<f32>(records + RECORD * across, PER_BIN);
      top = max(top, inline.always(reach(records, phases, along, phase + half * perFrame)));
      top = max(top, inline.always(reach(records, phases, across, phase + half * perBin)));
    }
  }
}

/**
 * `logs` has a frame of zeros on each side, and `records` room for as much. Cells up to `floor` get a random phase, and
 * none is more than `range` above it in its logarithm. `ratio` relates the slopes of magnitude and phase, and
 * `advance` is the turns that bin 1 makes in a hop.
 */
export function integratePhase(
  frames: i32,
  bins: i32,
  floor: f32,
  range: f32,
  ratio: f32,
  advance: f32,
  seed: u32,
  cells: usize,
  logs: usize,
  records: usize,
  phases: usize,
): void {
  const count = <usize>(frames * bins),
    width = <usize>bins * 4;
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const above = f32x4.pmax(f32x4.splat(1), f32x4.div(v128.load(cells + at), f32x4.splat(floor)));
    put(logs + at, 4 * count - at, inline.always(logarithm(above)));
  }
  memory.fill(SEEDS, 0xff, 4 * LEVELS);
  memory.fill(WAITING, 0xff, 4 * LEVELS);
  memory.fill(records - RECORD * <usize>bins, 0xff, RECORD * (count + 2 * <usize>bins));
  const perLog = <f32>(LEVELS - 1) / range,
    frameSlope = ratio / (4 * Mathf.PI),
    binSlope: f32 = -1 / (ratio * 4 * Mathf.PI);
  for (let cell: usize = 0; cell < count;)
    for (let bin = 0; bin < bins; bin++, cell++) {
      const at = logs + 4 * cell,
        record = records + RECORD * cell;
      if (load<f32>(at) <= 0) {
        store<f32>(phases + 4 * cell, scattered(seed + <u32>cell));
        continue;
      }
      const level = min(<i32>(load<f32>(at) * perLog), LEVELS - 1);
      store<i32>(record, level, LEVEL);
      store<f32>(record, frameSlope * (load<f32>(at + 4) - load<f32>(at - 4)) + advance * <f32>bin, PER_FRAME);
      store<f32>(record, binSlope * (load<f32>(at + width) - load<f32>(at - width)), PER_BIN);
      push(SEEDS, level, cell, record + NEXT_SEED);
    }
  for (let level = LEVELS - 1; level >= 0; level--)
    for (let cell = load<i32>(SEEDS + <usize>level * 4); cell >= 0;) {
      spreadFrom(<usize>cell, <usize>bins, records, phases);
      cell = load<i32>(records + RECORD * <usize>cell, NEXT_SEED);
    }
}
