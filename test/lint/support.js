import path from 'node:path'
import { Linter } from 'eslint'
import { parser } from 'typescript-eslint'
import aliases from 'unplugin-aliases/eslint-plugin'

const configWith = rules => [
  { files: ['**/*.{js,mjs,cjs,jsx,ts,tsx,mts,cts}'], languageOptions: { parser }, plugins: { aliases }, rules },
]
const linterFor = project => new Linter({ cwd: path.parse(project.dir).root })

/** The text of a file after `import-style` has fixed it. */
export function fixed(project, file, options = {}) {
  const config = configWith({ 'aliases/import-style': ['error', options] })
  const { output, messages } = linterFor(project).verifyAndFix(project.read(file), config, project.path(file))
  if (messages.length) throw new Error(messages[0].message)
  return output
}

/** The messages of both rules. */
export function reported(project, file) {
  const config = configWith({ 'aliases/import-style': 'error', 'aliases/no-unresolved': 'error' })
  return linterFor(project).verify(project.read(file), config, project.path(file))
}
