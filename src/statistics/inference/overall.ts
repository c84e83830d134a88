// The tests that groups and covariates share: of the whole spectrograms, and of each measurement.
import { createRandom } from '../../numerics/random.js';
import type { Variable } from '../design/variables.js';
import { effectsOn } from './effects.js';
import { effectOf, type Hypothesis } from './linear.js';
import { describeScheme } from '../words/scheme.js';
import { smallestPOf, testAll } from './testing.js';
import type { Sample, Tests } from '../types.js';

export function testsOf({ scores, measurements, seed }: Sample, hypothesis: Hypothesis, variable: Variable): Tests {
  const [{ p, permutations, exact, tested }] = testAll([scores], hypothesis, createRandom(seed, 0));
  const test = { p, permutations, exact };
  return {
    permanova: {
      ...effectOf(scores, hypothesis),
      ...test,
      tested,
      smallestP: smallestPOf(hypothesis, permutations),
      ...describeScheme(hypothesis.scheme, variable.column, test),
    },
    effects: effectsOn(
      measurements,
      hypothesis,
      createRandom(seed, 1),
      variable.kind === 'groups' ? variable.names : undefined,
    ),
  };
}
