import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { npmPackage, tsconfig } from '../support/project.js'
import { standard } from '../support/tools.js'
import { createShop, onSecondDrive, STARTS } from './support.js'
import { secondDrive } from './system.js'

/** bundle.js gives these hosts a Babel that takes only `src`. */
const WITH_BABEL = ['rollup', 'rollup with node-resolve', 'webpack', 'rspack']
const HOSTS = [...WITH_BABEL, 'rolldown', 'esbuild', 'vite', 'vite-dev']

const app = {
  'bundle.mjs': fs.readFileSync(new URL('bundle.js', import.meta.url), 'utf8'),
  '.babelrc': { plugins: [['./mark.cjs', { from: 'no babelrc', to: 'the babelrc' }]] },
  'mark.cjs': `module.exports = (_, { from, to }) => ({
    visitor: { StringLiteral({ node }) { if (node.value === from) node.value = to } },
  })`,
}

async function expectOf(hosts, shop, expectedOf) {
  const results = JSON.parse(await shop.output('bundle.mjs', ...hosts))
  expect(results).toEqual(Object.fromEntries(hosts.map(host => [host, expectedOf(host)])))
}

describe.each(STARTS)('from $name', start => {
  test('an alias is its relative import in every bundler, and the stage compiles an outside source', async () => {
    const files = {
      ...app,
      'tsconfig.json': tsconfig({
        paths: { '@/*': ['./src/*'], '@shared/*': ['../shared/*'], kit: ['./node_modules/real-kit'] },
      }),
      ...npmPackage('real-kit'),
      'src/cart.js': 'export default []',
      // The variant leaves it to the host to complete `@/theme`.
      'src/theme.js': 'export default []',
      'src/theme.web.js': 'export default []',
      'src/ui/label.js': "export default ['no babelrc', 'no rule']",
      '../shared/motto.js': "export { default as kit } from 'real-kit'\nexport default ['no babelrc', 'no rule']",
      'src/main.js': `import cart from '@/cart.js'
        import relativeCart from './cart.js'
        import theme from '@/theme'
        import relativeTheme from './theme'
        import kit from 'kit'
        import namedKit from 'real-kit'
        import relativeKit from '../node_modules/real-kit/index.js'
        import label from '@/ui/label.js'
        import motto, { kit as kitOfOutside } from '@shared/motto.js'
        const isOne = { cart: cart === relativeCart, theme: theme === relativeTheme }
        // Some hosts bundle only the package's file, and leave its name to Node.
        isOne.kit = [kit, kitOfOutside].every(one => one === namedKit || one === relativeKit)
        export default { isOne, label, motto }`,
    }
    await expectOf(HOSTS, createShop(files, start), host => ({
      isOne: { cart: true, theme: true, kit: true },
      label: WITH_BABEL.includes(host) ? ['the babelrc', 'the rule'] : ['no babelrc', 'no rule'],
      motto: ['the babelrc', WITH_BABEL.includes(host) ? 'the rule' : 'no rule'],
    }))
  })

  test('a computed import reaches the module that a relative import does', async () => {
    const files = {
      ...app,
      ...standard(),
      'src/pages/home.js': 'export default []',
      'src/main.js': `import home from './pages/home.js'
        const load = name => import(\`@/pages/\${name}.js\`)
        export default load('home').then(page => page.default === home)`,
    }
    await expectOf(['webpack', 'rspack', 'esbuild', 'vite', 'vite-dev'], createShop(files, start), () => true)
  })

  test("Vite's glob reaches the module that a relative import does", async () => {
    const files = {
      ...app,
      ...standard(),
      'src/pages/home.js': 'export default []',
      'src/main.js': `import home from './pages/home.js'
        const pages = import.meta.glob('@/pages/*.js', { eager: true, import: 'default' })
        export default Object.values(pages).map(page => page === home)`,
    }
    await expectOf(['vite', 'vite-dev'], createShop(files, start), () => [true])
  })

  test('Vue and stylesheets reach one module, and PostCSS writes the relative path', async () => {
    const files = {
      ...standard(),
      'src/base.css': '.base { color: red }',
      'src/logo.svg': '<svg/>',
      'src/props.ts': 'export interface Props { price: number }',
      'src/Tag.vue': `<script setup lang="ts">
        import type { Props } from '@/props'
        defineProps<Props>()
        </script>
        <template><img src="@/logo.svg"></template>
        <style>.tag { background: url('@/logo.svg') }</style>`,
      'src/main.css': "@import '@/base.css';\n@import './base.css';",
      'src/main.js': `import './main.css'
        import Tag from '@/Tag.vue'
        import RelativeTag from './Tag.vue'
        export default { isOne: Tag === RelativeTag, props: Object.keys(Tag.props) }`,
      'build.mjs': `import vue from '@vitejs/plugin-vue'
        import postcss from 'postcss'
        import inPostcss from 'unplugin-aliases/postcss'
        import aliases from 'unplugin-aliases/vite'
        import { build } from 'vite'
        const settings = { ssr: 'src/main.js', ssrEmitAssets: true, rollupOptions: { output: { assetFileNames: '[name][extname]' } } }
        await build({ logLevel: 'error', plugins: [aliases(), vue()], build: settings })
        const { css } = postcss([inPostcss()]).process("@import '@/base.css'", { from: 'src/main.css' })
        console.log(JSON.stringify({ ...(await import('./dist/main.mjs')).default, css }))`,
    }
    const shop = createShop(files, start)
    const expected = { isOne: true, props: ['price'], css: "@import './base.css'" }
    expect(JSON.parse(await shop.output('build.mjs'))).toEqual(expected)
    expect(
      shop
        .read('dist/main.css')
        .match(/\.base|\.tag|data:image/g)
        .sort(),
    ).toEqual(['.base', '.tag', 'data:image'])
  })

  test('webpack and Rspack follow an edit to the config in watch mode', async () => {
    const pathsTo = folder => tsconfig({ paths: { '@/*': [`./${folder}/*`] } })
    const files = {
      'old/name.js': "export default 'old name'",
      'new/name.js': "export default 'new name'",
      'src/index.js': "import name from '@/name.js'\nconsole.log(name)",
      'watch.cjs': `const fs = require('node:fs')
        const host = process.argv[2]
        const create = host === 'webpack' ? require('webpack') : require('@rspack/core').rspack
        const edit = () => fs.writeFileSync('tsconfig.json', ${JSON.stringify(JSON.stringify(pathsTo('new')))})
        setTimeout(() => process.exit(1), 60_000)
        create({ mode: 'development', plugins: [require('unplugin-aliases/' + host)()] }).watch({}, () => {
          if (fs.readFileSync('dist/main.js', 'utf8').includes('new name')) process.exit(0)
          setTimeout(edit, 500)
        })`,
    }
    for (const host of ['webpack', 'rspack']) {
      const shop = createShop({ ...files, 'tsconfig.json': pathsTo('old') }, start)
      await shop.output('watch.cjs', host)
      expect(shop.read('dist/main.js'), host).toContain('new name')
    }
  })
})

test.runIf(secondDrive)('every bundler reaches a target on another drive', async () => {
  const library = onSecondDrive({ 'motto.js': "export default 'from the library'" })
  const shop = createShop({
    ...app,
    'tsconfig.json': tsconfig({ paths: { '@library/*': [`${library}/*`] } }),
    'src/main.js': "export { default } from '@library/motto'",
  })
  await expectOf(HOSTS, shop, () => 'from the library')
})
