import * as babel from '@babel/core'
import aliases from 'unplugin-aliases/babel'
import { stylexAliases } from 'unplugin-aliases/stylex'
import { expect, onTestFinished, test, vi } from 'vitest'
import { createProject, packageFolder, tsconfig } from '../support/project.js'
import { ODD_FOLDER, requireHere, standard } from '../support/tools.js'

const stylex = requireHere(packageFolder('@stylexjs/babel-plugin'))

const tokens = (...files) =>
  Object.fromEntries(
    files.map(file => [
      file,
      `import * as stylex from '@stylexjs/stylex'\nexport const colors = stylex.defineVars({ ink: 'red' })`,
    ]),
  )

function cssOf(project, specifier, { file = 'src/main.js', before = [] } = {}) {
  const options = {
    aliases: stylexAliases({ root: project.root }),
    unstable_moduleResolution: { type: 'commonJS', rootDir: project.root },
  }
  const source = `import * as stylex from '@stylexjs/stylex'\nimport { colors } from '${specifier}'\nexport const styles = stylex.create({ text: { color: colors.ink } })`
  const { metadata } = babel.transformSync(source, {
    cwd: project.root,
    filename: project.path(file),
    configFile: false,
    plugins: [...before, [stylex, options]],
  })
  return metadata.stylex.map(([, { ltr }]) => ltr).join('\n')
}

test('variables imported by alias give the CSS of the relative import', () => {
  const pairs = {
    '@/theme/tokens.stylex': './theme/tokens.stylex',
    '@/brand/tokens.stylex': '../brand/tokens.stylex',
    '@/extra.stylex': '../fallback/extra.stylex',
    '@/linked/tokens.stylex': '../common/tokens.stylex',
    '~/tokens.stylex': '../option/tokens.stylex',
    'base.stylex': '../base/base.stylex',
  }
  const project = createProject(
    {
      'package.json': { name: 'app', 'unplugin-aliases': { alias: { '~': './option' } } },
      ...standard({ baseUrl: 'base', paths: { '@/*': ['../src/*', '../fallback/*'], '@/brand/*': ['../brand/*'] } }),
      ...tokens(
        'src/theme/tokens.stylex.ts',
        'src/brand/tokens.stylex.ts',
        'brand/tokens.stylex.ts',
        'fallback/extra.stylex.js',
        'common/tokens.stylex.ts',
        'option/tokens.stylex.ts',
        'base/base.stylex.ts',
      ),
    },
    { folder: ODD_FOLDER, links: { 'src/linked': 'common' } },
  )
  const css = Object.keys(pairs).map(specifier => cssOf(project, specifier))
  expect(css).toEqual(Object.values(pairs).map(specifier => cssOf(project, specifier)))
  expect(new Set(css).size).toBe(css.length)
  expect(css[0]).toMatch(/color:var\(--/)
})

test("a linked package's own keys are added; one that clashes is warned of, and the Babel plugin settles it", () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  const project = createProject(
    {
      'app/package.json': { name: 'app', dependencies: { kit: '*' } },
      'app/tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }),
      'kit/package.json': { name: 'kit' },
      'kit/tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'], '~kit/*': ['./src/*'] } }),
      ...tokens('app/src/tokens.stylex.ts', 'kit/src/tokens.stylex.ts'),
    },
    { root: 'app', links: { 'app/node_modules/kit': 'kit' } },
  )
  const file = 'kit/src/button.js'
  const expected = cssOf(project, './tokens.stylex', { file })
  expect(cssOf(project, '~kit/tokens.stylex', { file })).toBe(expected)
  expect(cssOf(project, '@/tokens.stylex', { file, before: [aliases] })).toBe(expected)
  expect(warn.mock.calls).toEqual([
    [expect.stringMatching(/paths "@\/\*".* in \.\.\/kit\/tsconfig\.json.*clashes with paths "@\/\*"/)],
  ])
})
