export default {
  test: {
    include: ['test/stylesheets/*.test.js'],
    testTimeout: 120_000,
    maxWorkers: 2,
    server: { deps: { external: [/\/dist\//] } },
  },
}
