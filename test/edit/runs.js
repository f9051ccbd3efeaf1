/** Options for fast-check: few runs by default and many with `LONG=1`. `SEED` picks other cases. */
export const runs = (quick, long) => ({
  seed: Number(process.env.SEED ?? 20_240_607),
  numRuns: process.env.LONG ? long : quick,
})

export const timeout = process.env.LONG ? 3_600_000 : undefined
