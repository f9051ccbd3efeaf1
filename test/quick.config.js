// The tests that need no build: they import the sources, and start no host.
import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'
import base from '../vitest.config.js'

export default defineConfig({
  resolve: {
    alias: [{ find: /^unplugin-aliases(?=\/)/, replacement: fileURLToPath(new URL('../src', import.meta.url)) }],
  },
  test: {
    ...base.test,
    include: [
      'test/{common,core,edit,host,project}/**/*.test.js',
      'test/cli/{check/aliases,init/syntax/editor}.test.js',
      'test/patches.test.js',
    ],
    // These run the built package in a process of their own.
    exclude: ['test/core/{bad-input,diagnostics/log}.test.js'],
  },
})
