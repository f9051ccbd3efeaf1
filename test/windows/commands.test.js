// The commands and the Babel plugin write files. What they write must run with no plugin.
import { describe, expect, test } from 'vitest'
import { tsconfig } from '../support/project.js'
import { standard } from '../support/tools.js'
import { CLI, createShop, installed, onSecondDrive, STARTS } from './support.js'
import { secondDrive } from './system.js'

const ESM = { 'package.json': { name: 'app', type: 'module' } }
const built = paths => ({
  'tsconfig.json': tsconfig({
    module: 'nodenext',
    moduleResolution: 'nodenext',
    rootDir: 'src',
    outDir: 'dist',
    paths,
  }),
})
const importing = name => `import cart from '${name}'\r\nconsole.log(cart)\r\n`
const CART = "export default 'the cart'"

/** Compiles its first argument to its second. Any more are Babel plugins. */
const BABEL = `const [from, to, ...plugins] = process.argv.slice(2)
const { code } = require('@babel/core').transformFileSync(from, { plugins: ['unplugin-aliases/babel', ...plugins] })
require('node:fs').writeFileSync(to, code)`

describe.each(STARTS)('from $name', start => {
  test('rewrite writes relative paths', async () => {
    const files = { 'src/main.ts': '', 'src/cart.ts': '', 'dist/main.js': importing('@/cart'), 'dist/cart.js': CART }
    const shop = createShop({ ...ESM, ...built({ '@/*': ['./src/*'] }), ...files }, start)
    await shop.output(CLI, 'rewrite')
    expect(shop.read('dist/main.js')).toBe(importing('./cart.js'))
  })

  test('migrate writes relative paths, and aliases again', async () => {
    const files = { 'src/pages/home.js': importing('@/cart.js'), 'src/cart.js': CART }
    const shop = createShop({ ...ESM, ...standard({ allowJs: true }), ...files }, start)
    await shop.output(CLI, 'migrate', 'to-relative', '--write')
    expect(shop.read('src/pages/home.js')).toBe(importing('../cart.js'))
    await shop.output(CLI, 'migrate', 'to-aliases', '--write')
    expect(shop.read('src/pages/home.js')).toBe(importing('@/cart.js'))
  })

  test('init adds the plugin', async () => {
    const files = {
      'package.json': { name: 'app', type: 'module', devDependencies: { 'unplugin-aliases': '*', rollup: '*' } },
      'rollup.config.js': "export default { input: 'src/main.js', output: { file: 'out.js' } }\r\n",
      'src/main.js': importing('@/cart.js'),
      'src/cart.js': CART,
    }
    const shop = createShop({ ...standard(), ...files }, start)
    await shop.output(CLI, 'init', '--write')
    await shop.output(installed('rollup/dist/bin/rollup'), '--config')
    expect(shop.read('out.js')).toContain('the cart')
  })

  test('the Babel plugin writes relative paths', async () => {
    const files = { 'compile.cjs': BABEL, 'src/main.js': importing('@/cart.js'), 'src/cart.js': CART }
    const shop = createShop({ ...standard(), ...files }, start)
    await shop.output('compile.cjs', 'src/main.js', 'out.js')
    expect(shop.read('out.js')).toMatch(/from ['"]\.\/cart\.js['"]/)
  })
})

test('a file that another process holds open is left whole, and the error names it', async () => {
  const shop = createShop({
    ...ESM,
    ...built({ '@/*': ['./src/*'] }),
    'src/main.ts': '',
    'src/cart.ts': '',
    'dist/main.js': importing('@/cart'),
    'dist/cart.js': CART,
    'hold.cjs': `require('node:fs').openSync('dist/main.js', 'r')
      const { status } = require('node:child_process').spawnSync(process.execPath, process.argv.slice(2), { stdio: 'inherit' })
      console.log(require('node:fs').readdirSync('dist').join())
      process.exit(status)`,
  })
  const { code, stdout, stderr } = await shop.node('hold.cjs', CLI, 'rewrite')
  expect(stderr).toMatch(/main\.js: Cannot be replaced/)
  expect(code).not.toBe(0)
  expect(stdout).toMatch(/^cart\.js,main\.js$/m)
  expect(shop.read('dist/main.js')).toBe(importing('@/cart'))
})

describe.runIf(secondDrive)('a target on another drive', () => {
  const SOURCES = {
    'main.js': `import motto from '@library/motto.js'
      const name = 'motto'
      console.log(motto, (await import(\`@library/\${name}.js\`)).default)`,
    'main.cjs': `const name = 'motto'
      console.log(require('@library/motto.cjs'), require(\`@library/\${name}.cjs\`))`,
  }
  const inFolder = folder =>
    Object.fromEntries(Object.entries(SOURCES).map(([name, code]) => [`${folder}/${name}`, code]))

  function shopWith(files) {
    const library = onSecondDrive({
      'package.json': { type: 'module' },
      'motto.js': "export default 'far'",
      'motto.cjs': "module.exports = 'far'",
    })
    return createShop({ ...ESM, ...built({ '@library/*': [`${library}/*`] }), ...files })
  }

  test('rewrite writes names that Node loads, and leaves them the next time', async () => {
    const shop = shopWith({ 'src/main.ts': '', ...inFolder('dist') })
    await shop.output(CLI, 'rewrite')
    expect(await shop.output(CLI, 'rewrite')).toContain('Rewrote 0 imports')
    for (const name of Object.keys(SOURCES)) expect(await shop.output(`dist/${name}`)).toBe('far far')
  })

  test('the Babel plugin writes names that Node loads', async () => {
    const shop = shopWith({ 'compile.cjs': BABEL, ...inFolder('src'), 'src/plain.js': importing('@library/motto.cjs') })
    for (const name of Object.keys(SOURCES)) {
      await shop.output('compile.cjs', `src/${name}`, name)
      expect(await shop.output(name)).toBe('far far')
    }
    await shop.output('compile.cjs', 'src/plain.js', 'plain.cjs', '@babel/plugin-transform-modules-commonjs')
    expect(await shop.output('plain.cjs')).toBe('far')
  })

  test('migrate leaves the alias', async () => {
    const shop = shopWith({ 'src/main.ts': SOURCES['main.js'] })
    await shop.node(CLI, 'migrate', 'to-relative', '--write')
    expect(shop.read('src/main.ts')).toBe(SOURCES['main.js'])
  })

  test('print gives configs that reach it', async () => {
    const shop = shopWith({
      'src/index.js': importing('@library/motto.js'),
      'src/far.test.cjs': "test('far', () => expect(require('@library/motto.cjs')).toBe('far'))",
      'build.js': `import webpack from 'webpack'
        import { build } from 'vite'
        import config from './webpack.config.js'
        await build({ build: { ssr: 'src/index.js', outDir: 'of-vite' } })
        webpack({ ...config, mode: 'none' }, () => {})`,
    })
    const configs = { webpack: 'webpack.config.js', vite: 'vite.config.js', jest: 'jest.config.json' }
    for (const [format, file] of Object.entries(configs)) shop.write(file, await shop.output(CLI, 'print', format))
    await shop.output('build.js')
    for (const bundle of ['dist/main.js', 'of-vite/index.js']) expect(await shop.output(bundle)).toBe('far')
    const report = await shop.output(installed('jest/bin/jest.js'), '--json', '--testRegex', 'far.test')
    expect(JSON.parse(report).numPassedTests).toBe(1)
    expect((await shop.node(CLI, 'print', 'importmap')).stderr).toContain('on another drive')
  })
})
