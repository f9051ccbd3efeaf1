// ESLint with typescript-eslint's recommended rules, with and without our two rules.
import { ESLint } from 'eslint'
import typescript from 'typescript-eslint'

/** Lints the app, and gives the share of the time that went to our rules, by ESLint's own statistics. */
export async function lintWithRules({ job }) {
  const { default: aliases } = await import('unplugin-aliases/eslint-plugin')
  const rules = { 'aliases/import-style': ['error', { sameFolder: 'any' }] }
  const overrideConfig = [...typescript.configs.recommended, aliases.configs.recommended, { rules }]
  const start = performance.now()
  const results = await new ESLint({ cwd: job.top, overrideConfigFile: true, overrideConfig, stats: true }).lintFiles(
    '**/*.ts',
  )
  const total = performance.now() - start
  const ours = results
    .flatMap(({ stats }) => stats.times.passes.flatMap(pass => Object.entries(pass.rules ?? {})))
    .filter(([name]) => name.startsWith('aliases/'))
    .reduce((sum, [, time]) => sum + time.total, 0)
  return { files: results.length, others: total - ours, ours }
}
