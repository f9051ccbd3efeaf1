import fs from 'node:fs'
import { expect, test } from 'vitest'
import { markers, tsconfig } from '../../support/project.js'
import { frameworkProject, run } from '../support.js'

const options = { alias: { '@/logo': './brand/logo' } }
const REACHED = ['site/src/total.ts', 'site/brand/logo.ts', 'kit/src/total.ts']

test.for([
  ['@storybook/react-vite', ['unplugin-aliases/storybook'], options],
  [
    '@storybook/react-webpack5',
    ['@storybook/addon-webpack5-compiler-swc', { name: 'unplugin-aliases/storybook', options }],
    {},
  ],
])('storybook build with %s', async ([framework, addons, stored]) => {
  const main = {
    framework,
    stories: ['../src/*.stories.jsx'],
    addons,
    core: { disableTelemetry: true },
  }
  const project = frameworkProject(
    {
      'site/package.json': { name: 'site', type: 'module', 'unplugin-aliases': stored },
      'site/tsconfig.json': tsconfig({ jsx: 'react-jsx', paths: { '@/*': ['./src/*'], kit: ['../kit/src'] } }),
      'site/.storybook/main.js': `export default ${JSON.stringify(main)}`,
      'kit/tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }),
      'kit/src/index.ts': `export { default } from '@/total'`,
      ...markers(...REACHED, 'site/src/logo.ts', 'site/src/total.js'),
      'site/src/files.stories.jsx': `import total from '@/total'
      import logo from '@/logo'
      import kit from 'kit'
      export default { title: 'Files' }
      export const All = () => [total, logo, kit].map(module => module.file).join(' ')`,
    },
    { root: 'site' },
  )
  const { bin } = JSON.parse(project.read('site/node_modules/storybook/package.json'))
  const { code, output } = await run(project, `node node_modules/storybook/${bin.storybook ?? bin} build --test -o out`)
  expect(code, output).toBe(0)
  const story = fs
    .readdirSync(project.path('site/out'), { recursive: true })
    .filter(file => /files.stories.*\.js$/.test(file))
    .map(file => project.read(`site/out/${file}`))
    .join('')
  expect([...story.matchAll(/file: ?["'`]([^"'`]+)/g)].map(match => match[1]).sort()).toEqual(REACHED.toSorted())
})
