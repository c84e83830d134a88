import { createRandom } from '../numerics/random.js';
import { cautionsAboutGroups, cautionsAboutUnits } from './words/cautions.js';
import { classify } from './inference/classify.js';
import type { Found, Matched } from './compare.js';
import type { Scheme } from './design/scheme.js';
import type { Level, Structure } from './design/structure.js';
import { distancesToCentroids, testDispersion } from './inference/dispersion.js';
import { setsNamed } from './format.js';
import { countsWithin, meansBy, membersOf, type Grouping } from './inference/grouping.js';
import { testsOf } from './inference/overall.js';
import { testPairs } from './inference/pairs.js';
import type { Posed } from './design/question.js';
import { spreadsOf, subsample } from './sample.js';
import type { Group, GroupComparison, GroupTests, Sample } from './types.js';

function describeGroups(
  sample: Sample,
  groups: Grouping,
  names: readonly string[],
  { structure, hypothesis }: Posed,
): Group[] {
  const birds = structure.birds && countsWithin(groups, structure.birds);
  const replicates = countsWithin(groups, hypothesis.scheme.units);
  const visits = structure.visits && countsWithin(groups, structure.visits);
  const recordings = countsWithin(groups, structure.recordings);
  const dispersions = meansBy(distancesToCentroids(sample.scores, groups), groups).data;
  return membersOf(groups).map((calls, group) => {
    const { measurements } = subsample(sample, calls);
    return {
      name: names[group],
      calls: calls.length,
      replicates: replicates[group],
      birds: birds?.[group],
      visits: visits?.[group],
      recordings: recordings[group],
      dispersion: dispersions[group],
      measurements: spreadsOf(measurements, 'boxed'),
      unboxed: measurements.some(({ boxed }) => boxed) ? spreadsOf(measurements, 'values') : undefined,
    };
  });
}

/** What cross-validation holds out: the replicates, and each whole where it has calls in several groups. */
function levelToHoldOut({ birds, asksIdentity }: Structure, { units, blocks }: Scheme): Level {
  if (asksIdentity) return units;
  return blocks ?? (units.name === 'bird' && birds ? birds : units);
}

export function compareGroups(posed: Posed, names: readonly string[], matched?: Matched): Found<GroupComparison> {
  const { sample, variable, structure, hypothesis } = posed;
  const [{ column }, { scheme }, groups] = [variable, hypothesis, hypothesis.term as Grouping];
  const [level, grouped] = [levelToHoldOut(structure, scheme), { ...hypothesis, term: groups }];
  const testsOn = (calls: Sample): GroupTests => ({
    ...testsOf(calls, hypothesis, variable),
    dispersion: testDispersion(calls.scores, groups, scheme, createRandom(calls.seed, 2)),
    classification: classify(calls.scores, grouped, names, level, createRandom(calls.seed, 3)),
    pairs: testPairs(calls.scores, grouped, names, calls.seed),
  });
  const tests = testsOn(sample);
  const { classification, permanova } = tests;
  const leftOut = groups.count - (classification?.groups.length ?? 0);
  const layout = { column, structure, scheme };
  return {
    kind: 'groups',
    ...tests,
    backgroundsMatched: matched && { ...testsOn(matched.sample), ...matched.matching },
    groups: describeGroups(sample, groups, names, posed),
    warnings: [
      ...cautionsAboutGroups(layout, groups),
      ...cautionsAboutUnits(layout, permanova.smallestP),
      ...(classification && leftOut > 0
        ? [
            `Classification leaves out ${leftOut} of the ${groups.count} groups, for having too few ${setsNamed(classification.heldOut)} to both learn from and test.`,
          ]
        : []),
    ],
  };
}
