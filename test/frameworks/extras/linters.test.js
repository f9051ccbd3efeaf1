// The lint plugin in ESLint 10 and in oxlint. test/lint has its rules, in ESLint 9.
import { expect, test } from 'vitest'
import { run, workspace } from '../support.js'

const RULES = { 'aliases/import-style': 'error', 'aliases/no-unresolved': 'error' }
const LINTERS = {
  eslint: {
    'app/eslint.config.js': `import aliases from 'unplugin-aliases/eslint-plugin'
      import { parser } from 'typescript-eslint'
      import svelte from 'svelte-eslint-parser'
      import vue from 'vue-eslint-parser'
      export default [
        aliases.configs.recommended,
        { files: ['**/*.ts'], languageOptions: { parser } },
        { files: ['**/*.vue'], languageOptions: { parser: vue, parserOptions: { parser } } },
        { files: ['**/*.svelte'], languageOptions: { parser: svelte, parserOptions: { parser } } },
        { rules: ${JSON.stringify(RULES)} },
      ]`,
  },
  oxlint: { 'app/.oxlintrc.json': { jsPlugins: ['unplugin-aliases/eslint-plugin'], rules: RULES } },
}

const script = start => `import { owner } from '${start}owner'
export type Owner = typeof import("${start}owner.js")
export const é = () => [owner, import(\`${start}owner\`)]
`
const sources = start => ({
  'app/src/pages/home.ts': script(start),
  'app/src/pages/Home.vue': `<template><p>é</p></template>\n<script lang="ts">\n${script(start)}</script>\n`,
  'app/src/pages/Home.svelte': `<p>é</p>\n<script lang="ts" module>\n${script(start)}</script>\n`,
})

test.for(Object.keys(LINTERS))('%s fixes scripts and components, and reports a miss', async linter => {
  const project = workspace({ ...LINTERS[linter], ...sources('../'), 'app/src/broken.ts': `import '@/ownr'\n` })
  const { code, output } = await run(project, `${linter} --fix src`)
  for (const [file, text] of Object.entries(sources('@/'))) expect(project.read(file), output).toBe(text)
  expect(output).toContain('Did you mean src/owner.ts?')
  expect(code).toBe(1)
})
