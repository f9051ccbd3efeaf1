// Other people's ways to run Babel in Vite and Rolldown. The judge is what the app's own source gets.
import rolldownBabel from '@rolldown/plugin-babel'
import react from '@vitejs/plugin-react'
import viteBabel from 'vite-plugin-babel'
import { expect, test } from 'vitest'
import { build } from '../../support/bundlers.js'
import { marks, site } from '../../transpile/support.js'

const SRC = /\/site\/src\//
const own = marks('own')

const WAYS = [
  ['vite', 'vite-plugin-babel', 'babel.config.json', () => viteBabel({ babelConfig: own })],
  ['vite', 'vite-plugin-babel for src', 'babel.config.json', () => viteBabel({ include: 'src/**', babelConfig: own })],
  ['vite', '@rolldown/plugin-babel', '.babelrc', () => rolldownBabel(own)],
  ['vite', '@rolldown/plugin-babel for src', '.babelrc', () => rolldownBabel({ include: SRC, ...own })],
  ['vite-dev', '@rolldown/plugin-babel for src', '.babelrc', () => rolldownBabel({ include: '**/src/**', ...own })],
  ['rolldown', '@rolldown/plugin-babel for src', '.babelrc', () => rolldownBabel({ include: SRC, ...own })],
  ['vite', '@vitejs/plugin-react with configFile', 'babel.config.json', () => react({ babel: { configFile: true } })],
  ['vite', '@vitejs/plugin-react with babelrc', '.babelrc', () => react({ babel: { babelrc: true, ...own } })],
]

test.for(WAYS)('%s with %s compiles an outside file as one in src', async ([host, , config, create]) => {
  const project = site({
    [`site/${config}`]: marks('config'),
    'site/src/main.js': `import outside from '../../shared/runs.js'\nexport default [outside, 'runs:']`,
  })
  process.chdir(project.root)
  const [outside, inside] = (await build(host, project, { after: [create()] })).value
  expect(inside).not.toBe('runs:')
  expect(outside).toBe(inside)
})
