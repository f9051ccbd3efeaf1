import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    // These have commands of their own.
    exclude: [
      '**/node_modules/**',
      'test/{browser,docs,package,servers,stylesheets,versions,windows}/**',
      'test/frameworks/*/**',
    ],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // The built package is loaded by Node, as it is for users.
    server: { deps: { external: [/\/dist\//] } },
  },
})
