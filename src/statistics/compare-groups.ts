import { createRandom } from '../numerics/random.js';
import { cautionsAboutGroups, cautionsAboutSnr, cautionsAboutUnits } from './words/cautions.js';
import { classify } from './inference/classify.js';
import type { Found, Matched } from './compare.js';
import type { Level, Scheme, Structure } from './design/structure.js';
import { distancesToCentroids, testDispersion } from './inference/dispersion.js';
import { setsNamed } from './format.js';
import { countsWithin, meansBy, membersOf, type Grouping } from './inference/grouping.js';
import { testsOf } from './inference/overall.js';
import { testPairs } from './inference/pairs.js';
import type { Posed } from './design/question.js';
import { spreadsOf, subsample } from './sample.js';
import type { Group, GroupComparison, GroupTests, Sample } from './types.js';

function describeGroups(sample: Sample, groups: Grouping, names: readonly string[], structure: Structure): Group[] {
  const birds = structure.birds && countsWithin(groups, structure.birds);
  const recordings = countsWithin(groups, structure.recordings);
  const dispersions = meansBy(distancesToCentroids(sample.scores, groups), groups).data;
  return membersOf(groups).map((calls, group) => {
    const { measurements } = subsample(sample, calls);
    return {
      name: names[group],
      calls: calls.length,
      birds: birds?.[group],
      recordings: recordings[group],
      dispersion: dispersions[group],
      measurements: spreadsOf(measurements, 'boxed'),
      unboxed: measurements.some(({ boxed }) => boxed) ? spreadsOf(measurements, 'values') : undefined,
    };
  });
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

export function compareGroups(
  posed: Posed,
  names: readonly string[],
  matched?: Matched,
): Found<Omit<GroupComparison, 'summary'>> {
  const { sample, variable, structure, hypothesis } = posed;
  const [{ column }, { scheme }, groups] = [variable, hypothesis, hypothesis.term as Grouping];
  const levels = levelsToHoldOut(structure, scheme, column);
  const testsOn = (calls: Sample): GroupTests => ({
    ...testsOf(calls, hypothesis, column),
    dispersion: testDispersion(calls.scores, groups, scheme, createRandom(calls.seed, 2)),
    classification: classify(calls.scores, groups, names, levels, createRandom(calls.seed, 3)),
    pairs: testPairs(calls.scores, { ...hypothesis, term: groups }, names, calls.seed),
  });
  const tests = testsOn(sample);
  const { classification, permanova } = tests;
  const leftOut = groups.count - (classification?.groups.length ?? 0);
  const layout = { column, structure, scheme };
  return {
    kind: 'groups',
    ...tests,
    backgroundsMatched: matched && { ...testsOn(matched.sample), ...matched.matching },
    groups: describeGroups(sample, groups, names, structure),
    warnings: [
      ...cautionsAboutGroups(layout, groups),
      ...cautionsAboutUnits(layout, permanova.smallestP),
      ...cautionsAboutSnr(posed),
      ...(classification && leftOut > 0
        ? [
            `Classification leaves out ${leftOut} of the ${groups.count} groups, for having too few ${setsNamed(classification.heldOut)} to both learn from and test.`,
          ]
        : []),
    ],
  };
}
