// Create React App through craco, with its real commands.
import { expect, test } from 'vitest'
import { allOf, installed, longTest, readAll, run, serve, succeed } from '../support.js'
import { createProject, packageFolder } from '../../support/project.js'

const CRACO_CONFIG = `const aliases = require('unplugin-aliases/webpack')
module.exports = {
  webpack: { plugins: { add: [aliases()] } },
  jest: { configure: { resolver: require.resolve('unplugin-aliases/jest') } },
}`

const paths = { '@/*': ['./src/*'], kit: ['./libs/kit/index.js'], 'shared/*': ['../shared/*'] }

function app(files) {
  return createProject(
    {
      'web/package.json': { name: 'web', browserslist: ['ie 11'] },
      'web/jsconfig.json': { compilerOptions: { paths } },
      'web/craco.config.js': CRACO_CONFIG,
      'web/public/index.html': '<div></div>',
      'web/src/index.js': `import all from '@/all'\nconsole.log(all)`,
      'web/src/all.js': `import kit from 'kit'\nimport { Tag } from 'shared/Tag'\nexport default [kit, Tag({})]`,
      'web/libs/kit/index.js': `export { default } from './Button'`,
      'web/libs/kit/Button.js': 'export default <b>from-beside</b>',
      'web/libs/secret.js': 'export default 1',
      'shared/Tag.tsx': `import './tag.css'\nexport const Tag = ({ name }: { name?: string }) => <i>{name ?? 'from-above'}</i>`,
      'shared/tag.css': '.from-sheet { color: red }',
      ...files,
    },
    {
      root: 'web',
      links: { 'web/node_modules': installed(), 'node_modules/unplugin-aliases': packageFolder('unplugin-aliases') },
    },
  )
}

const env = { DISABLE_ESLINT_PLUGIN: 'true', GENERATE_SOURCEMAP: 'false', BROWSER: 'none' }

test('aliases to a file beside src and to a folder above it are let through and compiled', async () => {
  const project = app()
  await succeed(project, 'craco build', { env })
  const output = readAll(project, 'web/build/static', /main.*\.(?:js|css)$/)
  expect(allOf('from-(?:above|beside|sheet)', output)).toEqual(['from-above', 'from-beside', 'from-sheet'])
  expect(output).not.toContain('??')
})

test('what no alias leads to stays closed', async () => {
  const project = app({ 'web/src/index.js': `import 'kit'\nimport '../libs/secret'` })
  const { code, output } = await run(project, 'craco build', { env })
  expect(output).toContain('You attempted to import ../libs/secret which falls outside of the project src/ directory')
  expect(code).toBe(1)
})

test('craco test follows the same aliases', async () => {
  const project = app({
    'web/src/all.test.js': `import all from '@/all'
      test('all', () => expect(all.map(element => element.props.children)).toEqual(['from-beside', 'from-above']))`,
  })
  expect(await succeed(project, 'craco test', { env })).toContain('1 passed')
})

longTest('the dev server follows an edit above src', async () => {
  const project = app()
  const server = await serve(project, 'craco start', { env })
  await server.expectAt('/static/js/bundle.js', 'from-above')
  project.write({ 'shared/Tag.tsx': 'export const Tag = (): unknown => <i>after-the-edit</i>' })
  await server.expectAt('/static/js/bundle.js', 'children: "after-the-edit"')
})
