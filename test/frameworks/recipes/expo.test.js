import { expect, test } from 'vitest'
import { allOf, frameworkProject, IMPORT_OWNERS, readAll, run, succeed, TWO_PACKAGES } from '../support.js'

const PLATFORMS = ['android', 'ios', 'web']

test('expo export, for each platform', async () => {
  const project = frameworkProject(
    {
      ...TWO_PACKAGES,
      'app/package.json': { name: 'app', main: 'index.ts', dependencies: { kit: '*', expo: '*' } },
      'app/app.json': { expo: { name: 'app', slug: 'app', platforms: PLATFORMS } },
      'app/metro.config.js': `const { getDefaultConfig } = require('expo/metro-config')
        const { withAliases } = require('unplugin-aliases/metro')
        module.exports = withAliases({ ...getDefaultConfig(__dirname), cacheStores: [] })`,
      'app/index.ts': `${IMPORT_OWNERS}console.log(owners)`,
      'app/src/only-in-app.ts': '',
      'kit/src/index.ts': `export { owner } from '@/owner'\nimport '@/variant'`,
      ...Object.fromEntries(PLATFORMS.map(name => [`kit/src/variant.${name}.ts`, `console.log('variant-is-${name}')`])),
    },
    { root: 'app', links: { 'app/node_modules/kit': 'kit' } },
  )
  const build = platform =>
    run(project, `node node_modules/expo/bin/cli export -p ${platform} --no-bytecode --no-minify`)
  for (const platform of PLATFORMS) {
    const { code, output } = await build(platform)
    expect(code, output).toBe(0)
    const found = allOf('(?:owner|variant)-is-\\w+', readAll(project, 'app/dist', /\.js$/))
    expect(found).toEqual(['owner-is-app', 'owner-is-kit', `variant-is-${platform}`])
  }

  // Left to itself, Expo would take the app's file of that name.
  project.write({ 'kit/src/index.ts': `import '@/only-in-app'` })
  const broken = await build('web')
  expect(broken.output).toContain('Cannot resolve "@/only-in-app" from ../kit/src/index.ts')
  expect(broken.code).toBe(1)
})

test("jest-expo with the Babel plugin gives a package its own file, and the platform's", async () => {
  const project = frameworkProject(
    {
      ...TWO_PACKAGES,
      'app/package.json': { name: 'app', dependencies: { kit: '*', expo: '*' }, jest: { preset: 'jest-expo' } },
      'app/babel.config.js': `module.exports = { presets: ['babel-preset-expo'], plugins: ['unplugin-aliases/babel'] }`,
      'app/src/a.test.ts': `${IMPORT_OWNERS}
        import mocked from '@/mocked'
        jest.mock('@/mocked', () => 'variant-is-mock')
        test('a', () => console.log(owners, mocked))`,
      'app/src/mocked.ts': `export default 'variant-is-real'`,
      'kit/src/index.ts': `export { owner } from '@/owner'\nimport '@/variant'`,
      ...Object.fromEntries(PLATFORMS.map(name => [`kit/src/variant.${name}.ts`, `console.log('variant-is-${name}')`])),
    },
    { root: 'app', links: { 'app/node_modules/kit': 'kit' } },
  )
  const output = await succeed(project, 'node node_modules/jest/bin/jest.js --no-watchman --no-cache', {
    env: { NODE_PATH: project.path('app/node_modules') },
  })
  expect(allOf('(?:owner|variant)-is-\\w+', output)).toEqual([
    'owner-is-app',
    'owner-is-kit',
    'variant-is-ios',
    'variant-is-mock',
  ])
})
