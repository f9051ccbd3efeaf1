export default { test: { include: ['test/servers/*.test.js'], testTimeout: 120_000, maxWorkers: 2 } }
