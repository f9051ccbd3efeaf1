// ESLint on the generated app: the cost of our two rules, and of our resolver under the import rules.
import { createRequire } from 'node:module'
import { ESLint } from 'eslint'
import typescript from 'typescript-eslint'

const require = createRequire(import.meta.url)

const lint = (job, overrideConfig, more) =>
  new ESLint({ cwd: job.top, overrideConfigFile: true, overrideConfig, ...more }).lintFiles('packages/**/*.ts')

/** Lints with typescript-eslint's recommended rules and ours. ESLint's own statistics say which time is ours. */
export async function lintWithRules({ job }) {
  const start = performance.now()
  const { default: aliases } = await import('../dist/eslint-plugin.mjs')
  const loading = performance.now() - start
  const rules = { 'aliases/import-style': ['error', { sameFolder: 'any' }] }
  const results = await lint(job, [...typescript.configs.recommended, aliases.configs.recommended, { rules }], {
    stats: true,
  })
  const ours = results
    .flatMap(({ stats }) => stats.times.passes.flatMap(pass => Object.entries(pass.rules ?? {})))
    .filter(([name]) => name.startsWith('aliases/'))
    .reduce((sum, [, time]) => sum + time.total, loading)
  return { files: results.length, others: performance.now() - start - ours, ours }
}

const RESOLVERS = {
  'eslint-import-resolver-typescript': () => ({
    [require.resolve('eslint-import-resolver-typescript')]: {
      project: 'packages/*/tsconfig.json',
      noWarnOnMultipleProjects: true,
    },
  }),
  'unplugin-aliases': () => require.resolve('../dist/eslint.mjs'),
}
export const RESOLVER_WAYS = Object.keys(RESOLVERS)

/** Lints with the rules of eslint-plugin-import that resolve each import. */
export async function lintWithResolver({ way, job }) {
  const results = await lint(job, {
    files: ['**/*.ts'],
    languageOptions: { parser: typescript.parser },
    plugins: { import: require('eslint-plugin-import') },
    settings: { 'import/resolver': RESOLVERS[way]() },
    rules: { 'import/no-unresolved': 'error', 'import/no-self-import': 'error', 'import/no-duplicates': 'error' },
  })
  if (results.some(({ errorCount }) => errorCount)) throw new Error('An import was not resolved')
}
