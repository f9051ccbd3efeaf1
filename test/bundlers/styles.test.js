import { describe, expect, test } from 'vitest'
import { build, jobFor, require, startVite } from '../support/bundlers.js'
import { createProject, majorOf, tsconfig, versionOf } from '../support/project.js'

const paths = { '@/*': ['./brand/*', './src/*'] }
const svg = name => `<svg id="${name}"/>`

const CSS = {
  'src/base.css': '.base { color: red }',
  // A script of the same name must not be taken for the stylesheet.
  'src/base.ts': 'export default 1',
  'src/art/logo.svg': svg('logo'),
  'src/pages/main.css': `@import '{}base.css';\n.logo { background: url({}art/logo.svg) }`,
}
const MODULES = {
  'src/shared.module.css': '.shared { color: teal }',
  'src/pages/main.module.css': `.own { composes: shared from '{}shared.module.css'; margin: 0 }`,
}
const SASS = {
  'src/theme/_colors.scss': '$main: plum;',
  'src/theme/_index.scss': `@forward '{}theme/colors';`,
  'src/_sizes.scss': '$gap: 7px;',
  'src/pages/main.scss': `@use '{}theme';\n@use '{}sizes';\n.a { color: theme.$main; margin: sizes.$gap }`,
}
const LESS = { 'src/vars.less': '@main: olive;', 'src/pages/main.less': `@import '{}vars';\n.a { color: @main }` }

const loader = name => require.resolve(name)
const ASSETS = { test: /\.svg$/, type: 'asset/inline' }
const withCssLoader = {
  config: { output: { publicPath: '/' }, entry: { main: { import: './entry.js', baseUri: 'file:///' } } },
  rules: [
    ASSETS,
    {
      test: /\.(?:css|scss|less)$/,
      type: 'javascript/auto',
      use: [
        {
          loader: loader('css-loader'),
          options: { modules: { auto: true, namedExport: false, localIdentName: '[local]' } },
        },
      ],
    },
    { test: /\.scss$/, use: [loader('sass-loader')] },
    { test: /\.less$/, use: [loader('less-loader')] },
  ],
}
const builtIn = host => ({
  rules: [
    ASSETS,
    { test: /\.(?:css|scss|less)$/, type: 'css/auto' },
    { test: /\.scss$/, use: [loader('sass-loader')] },
    { test: /\.less$/, use: [loader('less-loader')] },
  ],
  config: host === 'rspack' && majorOf('@rspack/core') > 1 ? {} : { experiments: { css: true } },
})
// webpack's built-in CSS was rewritten in 5.96.
const hasBuiltInCss = Number(versionOf('webpack').split('.')[1]) >= 96

const SETUPS = [
  { name: 'vite', host: 'vite' },
  { name: 'esbuild', host: 'esbuild', config: { loader: { '.svg': 'dataurl' } }, isPlain: true },
  ...['webpack', 'rspack'].map(host => ({ name: `${host} with css-loader`, host, ...withCssLoader, inScript: true })),
  ...[...(hasBuiltInCss ? ['webpack'] : []), 'rspack'].map(host => ({
    name: `${host} with built-in CSS`,
    host,
    ...builtIn(host),
  })),
]

const spelled = (files, start) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, text.replaceAll('{}', start)]))
const entryFor = (file, { inScript }) =>
  inScript
    ? `import sheet from './${file}'; export default String(sheet)`
    : `import ${file.includes('.module.') ? '* as names from ' : ''}'./${file}'; export default ${file.includes('.module.') ? '{ ...names }' : 1}`

async function cssOf(setup, project, settings) {
  const result = await build(setup.host, project, { ...setup, ...settings })
  return (setup.inScript ? result.value : result.css).replace(/\/\*[^]*?\*\//g, '')
}

describe.each(SETUPS)('$name', setup => {
  const languages = [
    ['@import and url()', CSS, 'main.css', /color: red[^]*data:image\/svg/],
    // Rspack 1 crashes on `composes` from another file.
    ...(setup.name === 'rspack with built-in CSS' && majorOf('@rspack/core') < 2
      ? []
      : [['composes', MODULES, 'main.module.css', /color: teal/]]),
    ...(setup.isPlain
      ? []
      : [
          ['Sass partials and indexes', SASS, 'main.scss', /color: plum;\s*margin: 7px/],
          ['Less', LESS, 'main.less', /color: olive/],
        ]),
  ]
  test.for(languages)('%s give what the relative path gives', async ([, files, main, expected]) => {
    const project = createProject({
      'tsconfig.json': tsconfig({ paths }),
      ...spelled(files, '@/'),
      'entry.js': entryFor(`src/pages/${main}`, setup),
    })
    const aliased = await cssOf(setup, project)
    expect(aliased).toMatch(expected)
    project.write(spelled(files, '../'))
    // Vite hashes the file's text into each class name.
    const plain = css => css.replace(/_[a-z\d]{5}_\d+/g, '')
    expect(plain(aliased)).toBe(plain(await cssOf(setup, project, { plugin: false })))
  })

  test("each package's stylesheet gets its own @/*", async () => {
    const own = name => ({
      [`${name}/tsconfig.json`]: tsconfig({ paths }, { include: ['src/**/*.ts'] }),
      [`${name}/src/color.css`]: `.${name} { color: red }`,
      [`${name}/src/art.svg`]: svg(name),
    })
    const project = createProject(
      {
        'tsconfig.json': {},
        ...own('site'),
        ...own('kit'),
        'kit/src/main.css': `@import '@/color.css';`,
        'site/src/main.css': `@import '../../kit/src/main.css';\n@import '@/color.css';`,
        'site/entry.js': entryFor('src/main.css', setup),
      },
      { root: 'site' },
    )
    expect(await cssOf(setup, project)).toMatch(/\.kit[^]*\.site/)
  })

  test('a path beside the stylesheet beats baseUrl', async () => {
    const project = createProject({
      'tsconfig.json': tsconfig({ baseUrl: 'src' }),
      'src/parts/a.css': '.wrong { color: red }',
      'src/pages/parts/a.css': '.right { color: red }',
      'src/pages/main.css': `@import 'parts/a.css';`,
      'entry.js': entryFor('src/pages/main.css', setup),
    })
    expect(await cssOf(setup, project)).toContain('.right')
  })

  test.skipIf(setup.isPlain)("an earlier target wins over a later one's partial", async () => {
    const project = createProject({
      'tsconfig.json': tsconfig({ paths }),
      'brand/colors.scss': '$main: gold;',
      'src/_colors.scss': '$main: plum;',
      'src/main.scss': `@use '@/colors';\n.a { color: colors.$main }`,
      'entry.js': entryFor('src/main.scss', setup),
    })
    expect(await cssOf(setup, project)).toContain('gold')
  })

  test('a miss gives the usual message', async () => {
    const project = createProject({
      'tsconfig.json': tsconfig({ paths }),
      ...spelled(CSS, '@/'),
      'src/main.css': `@import '@/bsae.css';`,
      'entry.js': entryFor('src/main.css', setup),
    })
    await expect(cssOf(setup, project)).rejects.toThrow(
      /Cannot resolve "@\/bsae.css" from src\/(?:main.css|\*)[^]*nearest: src\/base.css/,
    )
  })
})

test.for([
  [CSS, 'main.css'],
  [SASS, 'main.scss'],
  [LESS, 'main.less'],
])("Vite's dev server gives the same for %$", async ([files, main]) => {
  const project = createProject({ 'tsconfig.json': tsconfig({ paths }) })
  const serve = async (start, plugin) => {
    project.write(spelled(files, start))
    return (await (await startVite(jobFor(project, { plugin }))).transformRequest(`/src/pages/${main}?direct`)).code
  }
  expect(await serve('@/', true)).toBe(await serve('../', false))
})

test.skipIf(majorOf('vite') < 6)("so does a Vite environment of the user's own", async () => {
  const project = createProject({ 'tsconfig.json': tsconfig({ paths }), ...spelled(SASS, '@/') })
  const server = await startVite(jobFor(project, { config: { environments: { edge: {} } } }))
  expect((await server.environments.edge.transformRequest('/src/pages/main.scss?inline')).code).toContain('plum')
})

const twoPackages = files =>
  createProject(
    {
      ...Object.fromEntries(
        ['site', 'kit'].flatMap(name => [
          [`${name}/tsconfig.json`, tsconfig({ paths })],
          [`${name}/src/color.css`, `.${name} { color: red }`],
          [`${name}/src/_color.scss`, `.${name} { color: red }`],
          [`${name}/src/art.svg`, svg(name)],
        ]),
      ),
      ...files,
    },
    { root: 'site', install: ['sass'] },
  )

const imagesIn = css =>
  Array.from(css.matchAll(/data:image\/svg\+xml(;base64)?,([^")]*)/g), ([, isBase64, data]) =>
    /site|kit/.exec(isBase64 ? atob(data) : data).at(0),
  )

describe.each(SETUPS.filter(({ isPlain }) => !isPlain))("$name, and the host's own alias", setup => {
  const withAlias = alias => ({ config: { ...setup.config, resolve: { alias } } })

  test.for(['css', 'scss'])("one that repeats the app's rule leaves a package's %s its own files", async extension => {
    const sheet = `${extension === 'css' ? `@import '@/color.css'` : `@use '@/color'`};\na { background: url('@/art.svg') }`
    const project = twoPackages({
      [`kit/src/main.${extension}`]: sheet,
      [`site/src/main.${extension}`]: sheet,
    })
    for (const name of ['kit', 'site']) {
      project.write({ 'site/entry.js': entryFor(`../${name}/src/main.${extension}`, setup) })
      const css = await cssOf(setup, project, withAlias({ '@': project.path('site/src') }))
      expect([css.match(/\.(?:site|kit)\b/g), imagesIn(css)]).toEqual([[`.${name}`], [name]])
    }
  })

  test('any other comes first', async () => {
    const project = twoPackages({
      'site/src/main.css': `@import '@/color.css';\na { background: url('@/art.svg') }`,
      'site/entry.js': entryFor('src/main.css', setup),
    })
    const css = await cssOf(setup, project, withAlias({ '@': project.path('kit/src') }))
    expect([css.includes('.kit'), imagesIn(css)]).toEqual([true, ['kit']])
  })
})

test.for(SETUPS.filter(({ isPlain }) => !isPlain))(
  "$name: a URL in a package's Sass partial is right, or a warning names it",
  async setup => {
    const project = twoPackages({
      'kit/src/_card.scss': `a { background: url('@/art.svg') }`,
      'site/src/_own.scss': `b { background: url('@/art.svg') }`,
      'site/src/main.scss': `@use '../../kit/src/card';\n@use '@/own';`,
      'site/entry.js': entryFor('src/main.scss', setup),
    })
    const warnings = []
    const css = await cssOf(setup, project, { warnings })
    const ours = warnings.filter(text => text.includes('unplugin-aliases'))
    if (setup.host === 'vite' && majorOf('vite') >= 7) expect([imagesIn(css), ours]).toEqual([['kit', 'site'], []])
    else expect(ours).toEqual([expect.stringMatching(/_card\.scss:1:22: "@\/art\.svg".*Sass/)])
  },
)

test.for(SETUPS.filter(({ name }) => name.includes('css-loader')))(
  '$name completes a target by its own settings',
  async setup => {
    const project = twoPackages({
      'site/src/only.dark.css': '.only { color: red }',
      'site/src/main.css': `@import '@/only';`,
      'site/entry.js': entryFor('src/main.css', setup),
    })
    expect(
      await cssOf(setup, project, { config: { ...setup.config, resolve: { extensions: ['.js', '.dark.css'] } } }),
    ).toContain('.only')
  },
)

describe("Vite's transform", () => {
  const sheet = `@import '@/color.css';\na { background: url('@/art.svg') }`
  const files = { 'kit/src/main.css': sheet, 'site/entry.js': `import '../kit/src/main.css'` }

  test('does not run where no tool needs it', async () => {
    const seen = []
    const spy = { name: 'spy', enforce: 'pre', transform: (code, id) => void (id.endsWith('.css') && seen.push(code)) }
    await build('vite', twoPackages(files), { after: [spy] })
    expect(seen).toEqual([sheet])
  })

  /** Stands in for a Vite without the deprecated features: it tells our plugin another version, and undoes its wrapper. */
  function futureVite({ keepsCreateResolver }) {
    let original
    const hook = handler => ({ name: 'future', enforce: 'pre', configResolved: { order: 'pre', handler } })
    const announce = hook(function (config) {
      this.meta.viteVersion = '9.0.0'
      original = config.createResolver
      if (!keepsCreateResolver) delete config.createResolver
    })
    const restore = hook(config => void (config.createResolver ??= original))
    const check = {
      name: 'check',
      buildEnd() {
        expect(this.environment.config.resolve.alias.filter(entry => entry.customResolver)).toEqual([])
      },
    }
    return { before: [announce], after: [restore, check] }
  }

  test.skipIf(majorOf('vite') < 7)('serves stylesheets alone where the deprecated features are gone', async () => {
    const project = twoPackages({
      ...files,
      'kit/src/main.scss': `@use '@/color';`,
      'site/entry.js': `import '../kit/src/main.css'; import '../kit/src/main.scss'`,
    })
    const { css, warnings } = await build('vite', project, futureVite({ keepsCreateResolver: false }))
    expect([css.match(/\.(?:site|kit)\b/g), imagesIn(css), warnings]).toEqual([['.kit', '.kit'], ['kit'], []])
  })

  test.skipIf(majorOf('vite') < 7)('there warns of a nested URL', async () => {
    const project = twoPackages({
      ...files,
      'site/src/main.css': `@import '../../kit/src/main.css';`,
      'site/entry.js': `import './src/main.css'`,
    })
    const { css, warnings } = await build('vite', project, futureVite({ keepsCreateResolver: true }))
    expect(css).toContain('.kit')
    expect(warnings.filter(text => text.includes('in its place'))).toEqual([
      expect.stringMatching(/kit\/src\/main\.css:2:22: "@\/art\.svg".*Write "\.\/art\.svg"/),
    ])
  })
})

describe.each(SETUPS.filter(setup => !setup.isPlain))('$name: Sass imports that start with "#"', setup => {
  const inked = (files, declaration = { 'package.json': { name: 'app', imports: { '#ink/*': './src/ink/*' } } }) =>
    createProject(
      {
        ...declaration,
        'src/ink/_tones.scss': '$dark: plum;',
        'src/ink/_sizes.scss': '$gap: 7px;',
        'entry.js': entryFor('src/main.scss', setup),
        ...files,
      },
      { install: ['sass'] },
    )

  test.for([
    ['imports', undefined],
    ['paths', { 'tsconfig.json': tsconfig({ paths: { '#ink/*': ['./src/ink/*'] } }) }],
  ])('a key of %s', async ([, declaration]) => {
    const main = `@use '#ink/tones';\n@use "#ink/sizes" as s;\n.a { color: tones.$dark; margin: s.$gap }`
    expect(await cssOf(setup, inked({ 'src/main.scss': main }, declaration))).toMatch(/plum;\s*margin: 7px/)
  })

  const nested = {
    'src/main.scss': `@use './parts/card.scss';\n@use '#ink/all';\n@use 'parts/list';`,
    'src/parts/card.scss': `@use '#ink/tones' as tones;\n.card { color: tones.$dark }`,
    'src/parts/_list.scss': `@use 'row.scss';\n@use 'card';`,
    'src/parts/_row.scss': `@use '#ink/tones' as tones;\n.row { top: 3px }`,
    'src/ink/_all.scss': `@use '#ink/sizes' as sizes;\n.all { margin: sizes.$gap }`,
  }

  // Before Vite 7, Sass reads a relative import from the disk.
  test.skipIf(setup.host === 'vite' && majorOf('vite') < 7)('in nested files', async () => {
    expect((await cssOf(setup, inked(nested))).match(/plum|\dpx/g)).toEqual(['plum', '7px', '3px'])
  })
})
