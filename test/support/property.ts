import fc from 'fast-check';

// One seed, so that a failure repeats.
fc.configureGlobal({ seed: 20261220, numRuns: 300 });

export { fc };
