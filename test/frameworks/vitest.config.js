export default {
  test: {
    include: ['test/frameworks/*/*.test.js'],
    testTimeout: 400_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
}
