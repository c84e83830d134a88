// Learns from the calls that have a value, and names the rest.
import { defineTask } from '../../core/tasks.js';
import { mean, median, sum } from '../../numerics/summary.js';
import { calibrate, chanceOfIsland, chanceOfKnown, chancesOf, strangerLimit, usualDistance } from './chances.js';
import { evenly, examplesOf, inCompany, reachesOf, type Reach } from './distances.js';
import { barsOf, heldOutOf } from './held-out.js';
import { tiesOf } from './islands.js';
import { groupsOf } from './strangers.js';
import type { Lesson, Prediction, Recognition, Trust } from './types.js';

/** A note this far from a name is simply not one of its examples, and being further says no more. */
const UNRELATED = 1.1;
/** A few examples seldom span their type, so a name reaches this much further within it. */
const IN_ONE_TYPE = 0.15;
/** Two numbers are fitted, and more trials would not change them. */
const MOST_TRIALS = 1000;

/** A call, or the notes of a song that are named together. */
interface Unit {
  readonly calls: readonly number[];
  /** Its recorded name, or −1. */
  readonly name: number;
  /** To each name: the mean over the notes, which chooses among names, and the median, which tells a stranger. */
  readonly distances: Float64Array;
  readonly usual: Float64Array;
}

/**
 * A column is the singer's, and not the note's, if the songs that have it at several notes hardly ever have two values.
 * Then this is the chance that a song has only one, by Laplace's rule, and otherwise 0.
 */
function chanceOfOneSinger({ songs, values, types }: Lesson): number {
  const telling = songs
    .map((notes) => notes.filter((note) => values[note]))
    .filter((notes) => new Set(notes.map((note) => types[note])).size > 1);
  const agreed = telling.filter((notes) => notes.every((note) => values[note] === values[notes[0]]));
  return agreed.length >= 2 && agreed.length >= 0.9 * telling.length ? (agreed.length + 1) / (telling.length + 2) : 0;
}

/** Where only some of a song's notes have a value, those are held out together, and the others stand alone. */
function setsOf(songs: Lesson['songs'], values: Lesson['values']): (readonly number[])[] {
  const whole = songs.map((notes) =>
    notes.some((note) => values[note]) ? notes.filter((note) => values[note]) : notes,
  );
  const taken = new Set(whole.flat());
  return [...whole, ...[...values.keys()].filter((call) => !taken.has(call)).map((call) => [call])];
}

function unitOf(calls: readonly number[], name: number, reaches: readonly Reach[]): Unit {
  const { distances } = reaches[calls[0]];
  if (calls.length === 1) return { calls, name, distances, usual: distances };
  const over = (middle: (values: number[]) => number): Float64Array =>
    distances.map((first, other) =>
      first === Infinity ? first : middle(calls.map((call) => Math.min(reaches[call].distances[other], UNRELATED))),
    );
  return { calls, name, distances: over(mean), usual: over(median) };
}

const nearestOf = (distances: Float64Array): number => distances.indexOf(Math.min(...distances));

/** There must be a call that has a value. */
export function recognise(lesson: Lesson): Recognition {
  const { values, derived, types } = lesson;
  const taught = examplesOf(values);
  const [names, examples] = [taught.map(([name]) => name), taught.map(([, calls]) => calls)];
  const oneSinger = chanceOfOneSinger(lesson);
  const bySong = oneSinger > 0;
  const songs = lesson.songs.filter((notes) => bySong && new Set(notes.flatMap((note) => values[note] || [])).size < 2);
  const sets = setsOf(songs, values);
  const setOf: number[] = [];
  sets.forEach((calls, set) => calls.forEach((call) => (setOf[call] = set)));
  const [heldOut, bars] = [heldOutOf(lesson), barsOf(lesson, setOf)];
  const nameOf = values.map((value) => names.indexOf(value));
  // A name with only one visit or recording cannot be tested. Its calls still get the best prediction there is.
  const isTested = nameOf.map(
    (name, call) => name >= 0 && !derived[call] && examples[name].some((other) => !bars[heldOut](call, other)),
  );
  const isBarred = (call: number, example: number): boolean =>
    nameOf[call] >= 0 && bars[isTested[call] ? heldOut : 'calls'](call, example);

  const reaches = reachesOf(inCompany(lesson.features), [...values.keys()], examples, isBarred);
  const units = sets.map((calls) => unitOf(calls, Math.max(...calls.map((call) => nameOf[call])), reaches));
  const trials = units.filter(({ calls }) => calls.every((call) => isTested[call]));
  const calibration = calibrate(evenly(trials, MOST_TRIALS));
  const own = usualDistance(
    (trials.length > 0 ? trials : units).map(({ usual, name }) => usual[name]).filter(Number.isFinite),
  );
  const [limit, tieOf] = [strangerLimit(own), tiesOf(lesson)];
  /** The chance that a unit is near enough to a name to bear it. */
  function chanceOfBearing({ calls: [call, ...more], usual }: Unit, name: number): number {
    const isInType = more.length === 0 && types[call] && types[call] === types[reaches[call].examples[name]];
    if (!isInType) return chanceOfKnown(usual[name], limit);
    const tie = tieOf(
      call,
      examples[name].filter((example) => !isBarred(call, example)),
    );
    return Math.min(chanceOfKnown(usual[name], limit + IN_ONE_TYPE), 1 - chanceOfIsland(tie, usual[name], own));
  }

  const predictions = new Array<Prediction>(values.length);
  for (const unit of units) {
    const { calls, distances } = unit;
    const best = nearestOf(distances);
    const known = chanceOfBearing(unit, best);
    const said =
      known >= 0.5
        ? { name: names[best], probability: known * chancesOf(distances, calibration)[best] }
        : { name: '', probability: 1 - known };
    for (const call of calls) {
      const nearest = known > 0 ? { name: names[best], call: reaches[call].examples[best] } : undefined;
      predictions[call] = { ...said, nearest };
    }
  }
  // A song that has a name at some notes is that singer's, however unlike them its other notes are.
  for (const notes of songs) {
    const singer = notes.map((note) => nameOf[note]).find((name) => name >= 0);
    if (singer === undefined) continue;
    for (const note of notes.filter((other) => !values[other])) {
      const nearest = { name: names[singer], call: reaches[note].examples[singer] };
      predictions[note] = { name: names[singer], probability: oneSinger, nearest };
    }
  }
  const strangers = units
    .filter(({ calls, name }) => name < 0 && !predictions[calls[0]].name)
    .map(({ calls }) => calls);
  groupsOf(strangers, lesson).forEach((calls, group) =>
    calls.forEach((call) => (predictions[call] = { ...predictions[call], stranger: group + 1 })),
  );

  function trustOf(tested: readonly number[]): Trust {
    const confusion = names.map(() => new Array<number>(names.length + 1).fill(0));
    for (const call of tested) {
      const { name } = predictions[call];
      confusion[nameOf[call]][name ? names.indexOf(name) : names.length]++;
    }
    const share = (holds: (call: number, index: number) => boolean): number =>
      tested.filter(holds).length / tested.length;
    const byBackground = reachesOf(lesson.backgrounds, tested, examples, isBarred);
    return {
      heldOut,
      confusion,
      tested: tested.length,
      accuracy: share((call) => predictions[call].name === values[call]),
      refused: share((call) => !predictions[call].name),
      chance: Math.max(...confusion.map(sum)) / tested.length,
      background: share((call, i) => nearestOf(byBackground[i].distances) === nameOf[call]),
      strangersRefused: share((call) =>
        names.every((_, name) => name === nameOf[call] || chanceOfBearing(units[setOf[call]], name) < 0.5),
      ),
    };
  }
  const tested = trials.flatMap(({ calls }) => calls);
  return { names, predictions, bySong, trust: tested.length > 0 ? trustOf(tested) : undefined };
}

export const recogniseTask = defineTask('naming/recognise', recognise);
