// Runs on Windows, in a project: builds src/main.js with each named host, and prints what each result exports.
import { createRequire } from 'node:module'
import path from 'node:path'

const require = createRequire(import.meta.url)
const aliases = async host => (await import(`unplugin-aliases/${host}`)).default()

const input = 'src/main.js'
/** Babel's options in the host's config. They leave another mark than .babelrc does. */
const options = { plugins: [['./mark.cjs', { from: 'no rule', to: 'the rule' }, 'of the rule']] }

async function bundle(create, plugins, file, external) {
  const result = await create({ input, plugins, external })
  await result.write({ file, format: 'cjs', exports: 'named', inlineDynamicImports: true })
}

async function rollup(file, ...resolvers) {
  const babel = require('@rollup/plugin-babel').babel({ babelHelpers: 'bundled', include: 'src/**', ...options })
  // Rollup finds no package by itself.
  const external = resolvers.length ? [] : ['real-kit']
  await bundle(require('rollup').rollup, [await aliases('rollup'), ...resolvers, babel], file, external)
}

async function compile(create, host, file) {
  const compiler = create({
    mode: 'none',
    target: 'node',
    entry: `./${input}`,
    output: { path: path.dirname(file), filename: path.basename(file), library: { type: 'commonjs2' } },
    plugins: [await aliases(host)],
    module: { rules: [{ test: /\.js$/, include: path.resolve('src'), loader: 'babel-loader', options }] },
  })
  const stats = await new Promise((resolve, reject) =>
    compiler.run((error, result) => compiler.close(() => (error ? reject(error) : resolve(result)))),
  )
  if (stats.hasErrors() || stats.hasWarnings()) throw new Error(stats.toString('errors-warnings'))
}

const viteConfig = async () => ({ configFile: false, logLevel: 'error', plugins: [await aliases('vite')] })

/** Each host writes a bundle to `file`, or returns the module itself. */
const HOSTS = {
  rollup: rollup,
  'rollup with node-resolve': file => rollup(file, require('@rollup/plugin-node-resolve').nodeResolve()),
  rolldown: async file => bundle((await import('rolldown')).rolldown, [await aliases('rolldown')], file),
  webpack: file => compile(require('webpack'), 'webpack', file),
  rspack: file => compile(require('@rspack/core').rspack, 'rspack', file),
  async esbuild(outfile) {
    const plugins = [await aliases('esbuild')]
    await require('esbuild').build({ entryPoints: [input], bundle: true, format: 'cjs', outfile, plugins })
  },
  async vite(file) {
    const lib = { entry: input, formats: ['cjs'], fileName: () => path.basename(file) }
    const build = { lib, outDir: path.dirname(file), rollupOptions: { output: { exports: 'named' } } }
    await (await import('vite')).build({ ...(await viteConfig()), build })
  },
  async 'vite-dev'() {
    const server = await (
      await import('vite')
    ).createServer({
      ...(await viteConfig()),
      server: { middlewareMode: true, ws: false, watch: null },
      optimizeDeps: { noDiscovery: true },
    })
    return server.ssrLoadModule(`/${input}`).finally(() => server.close())
  },
}

const results = {}
for (const host of process.argv.slice(2)) {
  const file = path.resolve('out', host, 'main.cjs')
  try {
    const module = (await HOSTS[host](file)) ?? require(file)
    results[host] = await module.default
  } catch (error) {
    results[host] = error.message
  }
}
console.log(JSON.stringify(results))
