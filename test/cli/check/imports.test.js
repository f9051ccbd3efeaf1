import { build } from 'vite'
import { describe, expect, test } from 'vitest'
import aliases from '../../../dist/vite.mjs'
import { createProject, tsconfig } from '../../support/project.js'
import { importing, SAVED_AS, withAlias } from '../support.js'
import { codesFor, reportsFor, reportsIn } from './support.js'

const FILES = {
  'tsconfig.json': withAlias(),
  'src/parts/Card.astro': '',
  'src/parts/card.js': '',
  'src/styles/base.css': '.base { color: red }',
  'src/styles/_tokens.scss': '$gap: 1px;',
  'src/styles/mixins/_index.scss': '@mixin box { top: 0 }',
  'src/styles/theme.less': '@gap: 1px;',
  'src/images/logo.svg': '<svg/>',
  'src/images/big logo.svg': '<svg/>',
}

// Each names one file or folder, between the two `|`.
const PLACES = [
  ['a.astro', '---\nimport Card from "@/parts/|Card|.astro"\n---\n<Card />'],
  ['b.astro', '<p />\n<script>import "@/parts/|card|"</script>'],
  ['c.astro', '<style>@import "@/styles/|base|.css";</style>'],
  ['a.mdx', '# Title\n\nimport Card from "@/parts/|Card|.astro"\n\n<Card />'],
  ['a.vue', '<template><p /></template>\n<style lang="scss">@use "@/styles/|tokens|";</style>'],
  ['a.svelte', '<style>p { background: url(@/images/|logo|.svg) }</style>'],
  ['a.css', '@import "@/styles/|base|.css";'],
  ['b.css', 'p { background: url(@/images/|logo|.svg?v=1#icon) }'],
  ['c.css', 'p { background: url("@/images/big%20|logo|.svg") }'],
  ['a.module.css', '.a { composes: base from "@/styles/|base|.css" }'],
  ['a.scss', '@use "@/styles/|tokens|";'],
  ['b.scss', '@forward "@/styles/|mixins|";'],
  ['c.scss', '@import "~@/styles/|tokens|";'],
  ['d.scss', '$name: logo; p { background: url("@/|images|/#{$name}.svg") }'],
  ['a.sass', '@use "@/styles/|tokens|"'],
  ['a.less', '@import "@/styles/|theme|";'],
  ['glob.js', 'import.meta.glob("@/|parts|/**/*.js")'],
  ['globs.js', 'import.meta.glob(["@/|parts|/*.{js,ts}", "!@/drafts/*"])'],
  ['url.js', 'new URL("@/images/|logo|.svg", import.meta.url)'],
  ['urls.js', 'new URL(`@/|images|/lo${name}.svg`, import.meta.url)'],
  ['context.js', 'require.context("@/|images|", true)'],
  ['computed.js', 'import(`@/|parts|/${name}.js`)'],
]

const withPlaces = spell =>
  Object.fromEntries(PLACES.map(([name, text]) => [`src/${name}`, text.replace(/\|(.*)\|/, (_, part) => spell(part))]))

describe('in every place where an alias works', () => {
  test('a right name is no finding, and Vite agrees', async () => {
    const entries = ['a.css', 'b.css', 'a.module.css', 'a.scss', 'b.scss', 'a.sass', 'a.less', 'glob.js', 'url.js']
    const project = createProject(
      { ...FILES, ...withPlaces(part => part), 'main.js': importing(...entries.map(name => `./src/${name}`)) },
      { install: ['sass', 'less'] },
    )
    expect(reportsIn(project)).toEqual([])
    const { output } = await build({
      root: project.root,
      logLevel: 'silent',
      plugins: [aliases()],
      build: { write: false, rollupOptions: { input: project.path('main.js') } },
    })
    expect(output.map(file => file.code ?? file.source).join('')).not.toContain('@/')
  })

  test('a wrong name is one error', () => {
    const reports = reportsFor({ ...FILES, ...withPlaces(part => `${part}x`) })
    expect(reports.map(({ file, code }) => `${file} ${code}`)).toEqual(
      PLACES.map(([name]) => `src/${name} unresolved-import`).sort(),
    )
  })
})

test.for([
  ['a.scss', '\n@use "@/styles/tokns";', '2:6', 'Did you mean src/styles/_tokens.scss?'],
  ['a.scss', '@use "@/styles/Tokens";', '1:6', 'Import "@/styles/tokens" instead.'],
  ['a.scss', '@use "~/styles/tokens";', '1:6', 'Import "@/styles/tokens" instead.'],
  ['a.css', 'p { top: url(@/images/Logo.svg) }', '1:14', 'Import "@/images/logo.svg" instead.'],
  ['a.js', 'import.meta.glob("@/prats/*.js")', '1:18', 'Did you mean src/parts?'],
  ['a.js', 'import.meta.glob("~/parts/**/*.js")', '1:18', 'Import "@/parts/**/*.js" instead.'],
  ['a.js', 'import.meta.glob("@/locales/*.json")', '1:18', 'Create src/locales, or correct the import.'],
])('in %s, %j has a place and a fix', ([name, text, place, fix]) => {
  const reports = reportsFor({ ...FILES, [`src/${name}`]: text, 'src/b.js': importing('@/b') })
  expect(reports.map(report => [`${report.line}:${report.column}`, report.fix])).toEqual([[place, fix]])
})

test.for(Object.keys(SAVED_AS))('a stylesheet is read when saved as %s', encoding => {
  const text = '/* café */\n@use "@/styles/tokens";\n@use "@/gone";'
  const reports = reportsFor({ ...FILES, 'src/a.scss': SAVED_AS[encoding](text) })
  expect(reports).toMatchObject([{ code: 'unresolved-import', line: 3, column: 6 }])
})

test.for(
  Object.entries({
    'URLs, fragments, built-in modules and packages in a stylesheet': {
      'package.json': { dependencies: { bootstrap: '5' }, imports: { '#*': './src/*' } },
      'tsconfig.json': tsconfig({ paths: { '~*': ['./src/*'] } }),
      'src/bootstrap/_own.scss': '',
      'src/a.scss': `@use "sass:math"; @use "~bootstrap/scss/grid"; @use "#bootstrap/own"; // @use "@/gone";
        p { fill: url(#fade); top: url(/public.png), url(data:,a), url(//cdn/a), url($a), url("#{$base}/a.png") }`,
      'src/a.less': '@import (optional) "~/local";',
    },
    'bare names in a stylesheet, which a load path or the page may explain': {
      'tsconfig.json': tsconfig({ paths: { '*': ['./src/*'] } }),
      'src/parts/a.js': importing('parts/a'),
      'src/theme/parts/_button.scss': '',
      'src/a.scss': '@use "parts/button"; p { top: url(parts/a.png) }',
    },
    'folders and computed names that another key finishes': {
      'tsconfig.json': tsconfig({ paths: { '@/icons/*': ['./icons/*.svg'], '@pages/*': ['./src/*/page.js'] } }),
      'icons/a.svg': '',
      'src/a.js':
        'import(`@/${name}`); import(`@/icons/${name}`); require.context("@pages"); import.meta.glob("@pages/*")',
    },
    'a URL that is relative, and a ~ that webpack looks up in its own folders': {
      'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'], 'icons/*': ['./src/*'], '*': ['./*'] } }),
      'src/icons/big/a.svg': '',
      'src/theme/_a.scss': '',
      'src/a.scss': '@use "~theme/a";',
      'src/a.js':
        'import "@/a"; import "icons/a"; new URL("src/out", import.meta.url); new URL(`icons/big/${a}`, import.meta.url)',
    },
    'modules that a generated file or the types of a package declare': {
      'tsconfig.json': withAlias({ types: ['one/client'] }, { include: ['src', '.made/**/*.d.ts'] }),
      '.gitignore': '.made',
      '.made/types/a.d.ts': 'declare module "@/made" {}',
      'node_modules/one/client.d.ts': '/// <reference path="./more.d.ts" />',
      'node_modules/one/more.d.ts': 'declare module "#one/*" {}',
      'node_modules/two/index.d.ts': 'declare module "#two" {}',
      'src/env.d.ts': '/// <reference types="two" />',
      'src/a.ts': importing('@/made', '#one/a', '#two'),
    },
    'images that Metro picks by scale and platform': {
      'tsconfig.json': withAlias(),
      'src/logo@2x.png': '',
      'src/back@1.5x.ios.png': '',
      'src/a.js': 'require("@/logo.png"); require("@/back.png")',
    },
    "a longer key in a tool's config": {
      'tsconfig.json': withAlias(),
      'vite.config.js': 'export default { resolve: { alias: { "@/env": `/env/${mode}.js` } } }',
      'src/a.js': importing('@/env'),
    },
  }),
)('no finding for %s', ([, files]) => {
  expect(reportsFor(files)).toEqual([])
})

test('a stylesheet that a build has yet to write is a warning', () => {
  const files = { 'tsconfig.json': withAlias(), '.gitignore': 'gen\n_made.scss' }
  const codes = codesFor({ ...files, 'src/a.scss': '@use "@/gen/a"; @use "@/made";' })
  expect(codes).toEqual(['missing-target', 'missing-target'])
})

describe('with no alias declared', () => {
  test.for([
    ['@/word.js', '"@/*": ["./src/*"]'],
    ['~/src/word', '"~/*": ["./*"]'],
    ['@ui/button', '"@ui/*": ["./src/ui/*"]'],
  ])('%s gets the entry that makes it work', ([specifier, entry]) => {
    const files = { 'src/word.js': '', 'src/ui/button.js': '', 'src/main.js': importing(specifier) }
    expect(reportsFor(files)).toMatchObject([
      { code: 'undeclared-alias', fix: `Add ${entry} to "paths" in a new jsconfig.json.` },
    ])
    expect(reportsFor({ ...files, 'jsconfig.json': `{ "compilerOptions": { "paths": { ${entry} } } }` })).toEqual([])
  })

  test.for([
    ['@/a', { 'package.json': { devDependencies: { '@vue/cli-service': '5' } } }],
    ['@/a', { 'package.json': { jest: { moduleNameMapper: { '^@/(.*)$': '<rootDir>/src/$1' } } } }],
    ['@/a', { 'build/webpack.base.conf.js': 'exports.resolve = { alias: { "@": "src" } }' }],
    ['@/a', { 'vite.config.js': 'export default { resolve: { alias: [{ find: /^@\\//, replacement: "/src/" }] } }' }],
    ['@/a', { 'index.html': '<script type="importmap">{ "imports": { "@/": "./src/" } }</script>' }],
    ['$lib/a', { 'src/lib/a.js': '', 'vite.config.js': 'export default { resolve: { alias: { $lib: "/src/lib" } } }' }],
    [
      '@shared/a',
      {
        'app/jsconfig.json': tsconfig({ paths: { '@shared/*': ['../src/*'] } }),
        'app/a.js': importing('@shared/a'),
        'shared/a.js': '',
      },
    ],
    ['@scope/absent', {}],
  ])('%s is left to %j', ([specifier, files]) => {
    expect(reportsFor({ ...files, 'src/a.js': importing(specifier) })).toEqual([])
  })
})

describe('Nuxt', () => {
  const paths = { '~/*': ['../app/*'], '@/*': ['../app/*'], '~~/*': ['../*'], '#build/*': ['./*'] }
  const files = {
    'package.json': { dependencies: { nuxt: '4' } },
    '.gitignore': '.nuxt',
    'tsconfig.json': { files: [], references: [{ path: './.nuxt/tsconfig.app.json' }] },
    '.nuxt/tsconfig.app.json': tsconfig({ paths }, { include: ['../app', '../layers'] }),
    'nuxt.config.ts': '',
    'app/own.ts': importing('#build/nuxt.config.mjs', '#internal/nuxt/paths'),
    'layers/shop/nuxt.config.ts': '',
    'layers/shop/app/cart.ts': importing('~/cart', '@/cart', '~~/app/cart', '~/own'),
    'layers/shop/app/_cart.scss': '@use "~/cart";',
    'layers/old/nuxt.config.js': 'export default { srcDir: "client/" }',
    'layers/old/client/list.ts': importing('~/list'),
  }

  test("a layer has its own ~, and falls back to the app's", () => {
    expect(reportsFor(files)).toEqual([])
  })

  test("the app and other layers do not get a layer's", () => {
    const reports = reportsFor({ ...files, 'app/a.ts': importing('~/cart'), 'layers/old/a.ts': importing('~/cart') })
    expect(reports.map(({ file }) => file)).toEqual(['app/a.ts', 'layers/old/a.ts'])
  })
})
