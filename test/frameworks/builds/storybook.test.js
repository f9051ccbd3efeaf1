import fs from 'node:fs'
import { expect, test } from 'vitest'
import { markers, tsconfig } from '../../support/project.js'
import { allOf, frameworkProject, longTest, readAll, run, succeed } from '../support.js'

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

longTest('react-docgen-typescript follows an alias in the file of a type', async () => {
  const main = {
    framework: '@storybook/react-vite',
    stories: ['../src/*.stories.jsx'],
    addons: ['unplugin-aliases/storybook'],
    core: { disableTelemetry: true },
    typescript: { reactDocgen: 'react-docgen-typescript' },
  }
  const project = frameworkProject({
    'package.json': { type: 'module' },
    'tsconfig.json': tsconfig(
      { jsx: 'react-jsx', skipLibCheck: true, types: [], paths: { '@/*': ['./src/*'] } },
      { include: ['src'] },
    ),
    '.storybook/main.js': `export default ${JSON.stringify(main)}`,
    'src/base.ts': 'export interface Base {\n  /** DOC_Base */\n  text: string\n}',
    'src/props.ts': `import type { Base } from '@/base'\nexport interface Props extends Base {}`,
    'src/Tag.tsx': `import type { Props } from '@/props'\nexport function Tag({ text }: Props) { return <b>{text}</b> }`,
    'src/Tag.stories.jsx': `import { Tag } from './Tag'\nexport default { component: Tag }\nexport const Plain = {}`,
  })
  await succeed(project, 'storybook build --quiet -o out')
  expect(readAll(project, 'out', /Tag.*\.js$/)).toContain('DOC_Base')
})

test.for([
  ['@storybook/react-vite', []],
  ['@storybook/react-webpack5', ['@storybook/addon-webpack5-compiler-swc']],
])('docgen follows aliased types with %s, and what the host swaps stays', async ([framework, addons]) => {
  const documented = name => `export interface ${name} {\n  /** DOC_${name} */\n  of${name}: string\n}`
  const project = frameworkProject({
    'package.json': { type: 'module' },
    'tsconfig.json': tsconfig({ jsx: 'react-jsx', paths: { '@/*': ['./src/*'], paint: ['./src/paint.d.ts'] } }),
    '.storybook/main.js': `import path from 'node:path'
      import webpack from 'webpack'
      const withMock = config => ({ ...config, resolve: { ...config.resolve, alias: { '@/api': path.resolve('mock.js'), ...config.resolve?.alias } } })
      export default {
        ...${JSON.stringify({ framework, addons: [...addons, 'unplugin-aliases/storybook'] })},
        stories: ['../src/*.stories.jsx'],
        core: { disableTelemetry: true },
        viteFinal: withMock,
        webpackFinal: config => withMock({
          ...config,
          externals: { ...config.externals, '@/global': 'GLOBAL_EXTERNAL' },
          plugins: [...config.plugins, new webpack.NormalModuleReplacementPlugin(/^@\\/env$/, path.resolve('env.js'))],
        }),
      }`,
    'src/typed.ts': documented('Typed'),
    'src/plain/index.ts': documented('Plain'),
    'src/declared.d.ts': documented('Declared'),
    'src/api.ts': `export default 'API_REAL'`,
    'mock.js': `export default 'API_MOCK'`,
    'src/paint.d.ts': 'declare const paint: string\nexport default paint',
    'node_modules/paint/package.json': { name: 'paint' },
    'node_modules/paint/index.js': `export default 'PAINT_PACKAGE'`,
    'src/env.ts': `export default 'ENV_REAL'`,
    'env.js': `export default 'ENV_REPLACED'`,
    'src/global.ts': `export default 'GLOBAL_REAL'`,
    'src/Tag.tsx': `import type { Typed } from '@/typed'
      import { Plain } from '@/plain'
      import type { Declared } from '@/declared'
      import api from '@/api'
      import paint from 'paint'
      import env from '@/env'
      import global from '@/global'
      export function Tag(props: Typed & Plain & Declared) { return <b>{api}{paint}{env}{global}</b> }`,
    'src/Tag.stories.jsx': `import { Tag } from './Tag'\nexport default { component: Tag }\nexport const Plain = {}`,
  })
  await succeed(project, 'storybook build --quiet -o out')
  const found = allOf('DOC_[A-Z][a-z]+|API_(?:REAL|MOCK)', readAll(project, 'out', /Tag.*\.js$/))
  expect(found).toEqual(['API_MOCK', 'DOC_Declared', 'DOC_Plain', 'DOC_Typed'])
  const ofHost = framework.endsWith('vite') ? ['ENV_REAL', 'GLOBAL_REAL'] : ['ENV_REPLACED', 'GLOBAL_EXTERNAL']
  const loaded = allOf(
    '(?:ENV|GLOBAL)_(?:REAL|REPLACED|EXTERNAL)|PAINT_PACKAGE',
    readAll(project, 'out', /^(?!sb-).*\.js$/),
  )
  expect(loaded).toEqual([...ofHost, 'PAINT_PACKAGE'])
})

longTest('sb.mock takes no alias, and takes the path that check gives', async () => {
  const main = {
    framework: '@storybook/react-vite',
    stories: ['../src/*.stories.jsx'],
    addons: ['unplugin-aliases/storybook'],
    core: { disableTelemetry: true },
  }
  const preview = name => ({
    '.storybook/preview.js': `import { sb } from 'storybook/test'\nsb.mock(import('${name}'))\nexport default {}`,
  })
  const project = frameworkProject({
    'package.json': { type: 'module' },
    'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }),
    '.storybook/main.js': `export default ${JSON.stringify(main)}`,
    ...preview('@/user'),
    'src/user.ts': `export default 'user-is-real'`,
    'src/__mocks__/user.ts': `export default 'user-is-fake'`,
    'src/Name.stories.jsx': `import user from '@/user'\nexport default { render: () => user }\nexport const Plain = {}`,
  })
  expect((await run(project, 'storybook build --quiet -o out')).output).toContain("Cannot find module '@/user'")
  const { output } = await run(project, 'node node_modules/unplugin-aliases/dist/cli.mjs check .storybook')
  project.write(preview(/Write "(.*)" instead/.exec(output)[1]))
  await succeed(project, 'storybook build --quiet -o out')
  expect(allOf('user-is-\\w+', readAll(project, 'out/assets', /\.js$/))).toEqual(['user-is-fake'])
})
