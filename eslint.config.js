import regexp from 'eslint-plugin-regexp'
import typescript from 'typescript-eslint'
import { nativePaths } from './lint/native-paths.js'
import { noCycle } from './lint/no-cycle.js'

// Imports point down. A folder may import from itself and from those that are listed for it.
const BELOW_ADAPTERS = ['common', 'core', 'host', 'edit', 'emit']
const MAY_IMPORT = {
  common: [],
  output: ['common'],
  core: ['common', 'output'],
  host: ['common', 'core'],
  edit: ['common', 'core', 'host'],
  emit: ['common', 'core', 'host'],
  transpile: ['common', 'core', 'host', 'edit'],
  project: BELOW_ADAPTERS,
  bundlers: [...BELOW_ADAPTERS, 'transpile'],
  tools: BELOW_ADAPTERS,
  frameworks: [...BELOW_ADAPTERS, 'bundlers'],
  cli: [...BELOW_ADAPTERS, 'project'],
  // The lint rules are `check` and `migrate` inside a linter.
  lint: [...BELOW_ADAPTERS, 'project', 'cli'],
}

const PRIVATE_CORE = {
  regex: '^\\.\\.?/(\\.\\./)*core/(?!index\\.ts$)',
  message: 'Use core/index.ts. The rest of core/ is private.',
}
const restrict = (files, patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } })

const layers = Object.entries(MAY_IMPORT).map(([layer, allowed]) => {
  const others = Object.keys(MAY_IMPORT).filter(name => name !== layer && !allowed.includes(name))
  const upward = {
    regex: `^(\\.\\./)+(${others.join('|')})/`,
    message: `${layer}/ may import only from: ${allowed.join(', ') || 'itself'}.`,
  }
  return restrict([`src/${layer}/**`], [upward, PRIVATE_CORE])
})

export default typescript.config(
  { ignores: ['**/dist', '**/.next', '**/storybook-static', '**/coverage'] },
  typescript.configs.recommended,
  { files: ['**/*.{js,cjs,mjs,jsx,ts,tsx}'], rules: { eqeqeq: ['error', 'smart'], 'no-unreachable': 'error' } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { local: { rules: { 'no-cycle': noCycle, 'native-paths': nativePaths } } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      'local/no-cycle': 'error',
      'local/native-paths': 'error',
    },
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
  restrict(['src/*.ts'], [PRIVATE_CORE]),
  layers,
)
