export default { test: { include: ['test/docs/*.test.js'], testTimeout: 600_000, hookTimeout: 120_000 } }
