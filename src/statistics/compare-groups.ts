import { createRandom } from '../numerics/random.js';
import { cautionsAboutGroups, cautionsAboutSnr, cautionsAboutUnits } from './cautions.js';
import { classify } from './classify.js';
import {
  partitionsOf,
  restrictedScheme,
  schemeForGroups,
  structureOf,
  type Level,
  type Scheme,
  type Structure,
} from './design.js';
import { distancesToCentroids, testDispersion } from './dispersion.js';
import { countsWithin, meansBy, membersOf, restricted, type Grouping } from './grouping.js';
import { groupEffect, testGroups } from './permanova.js';
import { unadjusted } from './permute.js';
import { measuredIn, ranked, spreadsOf } from './sample.js';
import type { Group, GroupComparison, MeasurementEffect, Sample } from './types.js';
import { describeScheme, setsNamed } from './wording.js';

function describeGroups(sample: Sample, groups: Grouping, names: readonly string[], structure: Structure): Group[] {
  const birds = structure.birds && countsWithin(groups, structure.birds);
  const recordings = countsWithin(groups, structure.recordings);
  const dispersions = meansBy(distancesToCentroids(sample.scores, groups), groups).data;
  return membersOf(groups).map((calls, group) => ({
    name: names[group],
    calls: calls.length,
    birds: birds?.[group],
    recordings: recordings[group],
    dispersion: dispersions[group],
    measurements: spreadsOf(calls.map((call) => sample.measurements[call])),
  }));
}

function effectsOnMeasurements(sample: Sample, allGroups: Grouping, scheme: Scheme): MeasurementEffect[] {
  const { calls, names, columns } = measuredIn(sample);
  const groups = restricted(allGroups, calls);
  if (groups.count < 2 || groups.count === calls.length) return [];
  const tests = testGroups(columns, groups, restrictedScheme(scheme, calls), createRandom(sample.seed, 1));
  return ranked(
    names.map((name, i) => ({
      name,
      r2: groupEffect(columns[i], groups).r2,
      p: tests[i].p,
      adjustedP: tests[i].adjustedP,
    })),
  );
}

/** What cross-validation may hold out, the coarsest first. Where birds are the replicates, nothing finer is honest. */
function levelsToHoldOut(
  { calls: notes, songs, recordings, birds, asksIdentity }: Structure,
  { units, blocks }: Scheme,
  column: string,
): Level[] {
  const calls = songs ?? notes;
  if (asksIdentity) return column === 'file' || recordings.count === calls.count ? [calls] : [recordings, calls];
  if (blocks) return blocks.name === 'song' ? [blocks] : [blocks, recordings, calls];
  return [units.name === 'bird' && birds ? birds : units];
}

/** Every call of the sample is in a group, and some group has several. */
export function compareGroups(
  sample: Sample,
  column: string,
  groups: Grouping,
  names: readonly string[],
): Omit<GroupComparison, 'summary' | 'values' | 'missing'> {
  const { scores, snrDb, seed } = sample;
  const structure = structureOf(sample.calls, column);
  const scheme = schemeForGroups(structure, groups, column);
  const test = unadjusted(testGroups([scores], groups, scheme, createRandom(seed, 0)));
  const smallestP = Math.max(1 / partitionsOf(scheme, groups), 1 / (test.permutations + 1));
  const levels = levelsToHoldOut(structure, scheme, column);
  const classification = classify(scores, groups, names, levels, createRandom(seed, 3));
  const leftOut = groups.count - (classification?.groups.length ?? 0);
  const design = { column, structure, scheme };
  return {
    kind: 'groups',
    column,
    permanova: { ...groupEffect(scores, groups), ...test, smallestP, ...describeScheme(scheme, column, test) },
    dispersion: testDispersion(scores, groups, scheme, createRandom(seed, 2)),
    classification,
    groups: describeGroups(sample, groups, names, structure),
    effects: effectsOnMeasurements(sample, groups, scheme),
    warnings: [
      ...cautionsAboutGroups(design, groups),
      ...cautionsAboutUnits(design, smallestP),
      ...cautionsAboutSnr(column, scores, snrDb, (values, calls) => groupEffect(values, restricted(groups, calls))),
      ...(classification && leftOut > 0
        ? [
            `Classification leaves out ${leftOut} of the ${groups.count} groups, for having too few ${setsNamed(classification.heldOut)} to both learn from and test.`,
          ]
        : []),
    ],
  };
}
