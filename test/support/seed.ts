import fc from 'fast-check';

// Property tests try the same cases in every run, unless RASTRUM_SEED asks for others.
fc.configureGlobal({ seed: Number(process.env.RASTRUM_SEED ?? 1) });
