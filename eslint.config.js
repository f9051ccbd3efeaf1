import regexp from 'eslint-plugin-regexp'
import typescript from 'typescript-eslint'
import { noCycle } from './lint/no-cycle.js'

// Imports point one way, toward the core.
const MAY_IMPORT = {
  core: [],
  edit: ['core'],
  transpile: ['core', 'edit'],
  emit: ['core'],
  bundlers: ['core', 'edit', 'emit', 'transpile'],
  tools: ['core', 'edit', 'emit', 'transpile'],
  frameworks: ['core', 'edit', 'emit', 'transpile', 'bundlers', 'tools'],
  cli: ['core', 'edit', 'emit', 'tools'],
}

const layers = Object.entries(MAY_IMPORT).map(([layer, allowed]) => {
  const others = Object.keys(MAY_IMPORT).filter(name => name !== layer && !allowed.includes(name))
  const patterns = [
    {
      regex: `^(\\.\\./)+(${others.join('|')})/`,
      message: `${layer}/ may import only from: ${allowed.join(', ') || 'itself'}.`,
    },
  ]
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } }
})

export default typescript.config(
  { ignores: ['**/dist', '**/.next', '**/storybook-static', '**/coverage'] },
  typescript.configs.recommended,
  { files: ['**/*.{js,cjs,mjs,jsx,ts,tsx}'], rules: { eqeqeq: ['error', 'smart'], 'no-unreachable': 'error' } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**'],
    plugins: { local: { rules: { 'no-cycle': noCycle } } },
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error', 'local/no-cycle': 'error' },
  },
  // Our regular expressions run on users' text, where matching that is slower than linear can hang a build.
  {
    files: ['src/**'],
    plugins: { regexp },
    rules: {
      'regexp/no-super-linear-backtracking': ['error', { report: 'potential' }],
      'regexp/no-super-linear-move': ['error', { report: 'potential' }],
    },
  },
  layers,
)
