import fc from 'fast-check';

fc.configureGlobal({ seed: 20211014, numRuns: 50 });
