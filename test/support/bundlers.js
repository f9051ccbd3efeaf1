// Every bundler behind one interface. `job.config` is merged into the host's own config, and `job.options` goes to the plugin.
import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import * as vite from 'vite'
import { onTestFinished } from 'vitest'

export const require = createRequire(import.meta.url)

// esbuild keeps the working directory that it was loaded in, so that must not be a test's.
const esbuild = require('esbuild')

const extensions = ['.ts', '.tsx', '.mts', '.js', '.jsx', '.mjs', '.json']

/** `plugin: false` leaves it out, and `before` and `after` are other plugins. */
function pluginsFor(entry, { plugin = true, options, before = [], after = [] }) {
  return [
    ...before,
    ...(plugin ? [plugin === true ? require(`unplugin-aliases/${entry}`)(options) : plugin] : []),
    ...after,
  ]
}

const recorder = warnings => ({
  info() {},
  error() {},
  clearScreen() {},
  hasErrorLogged: () => false,
  warn: text => warnings.push(text),
  warnOnce: text => warnings.push(text),
})

export const configs = {
  vite: job => ({
    root: job.root,
    configFile: false,
    css: { postcss: {} },
    customLogger: recorder(job.warnings),
    plugins: pluginsFor('vite', job),
    ...job.config,
    build: {
      minify: false,
      outDir: path.dirname(job.out),
      sourcemap: job.sourcemap,
      lib: { entry: job.entry, formats: ['cjs'], fileName: () => path.basename(job.out) },
      ...job.config?.build,
      rollupOptions: { output: { exports: 'named' }, external: job.external },
    },
  }),
  'vite-dev': job => ({
    root: job.root,
    configFile: false,
    css: { postcss: {} },
    customLogger: recorder(job.warnings),
    plugins: pluginsFor('vite', job),
    optimizeDeps: { noDiscovery: true, include: [] },
    ssr: { noExternal: true },
    ...job.config,
    server: {
      middlewareMode: true,
      ws: false,
      hmr: { server: require('node:http').createServer() },
      watch: null,
      ...job.config?.server,
    },
  }),
  rollup: job => ({
    input: job.entry,
    external: job.external,
    onwarn: warning => job.warnings.push(warning.message),
    plugins: [
      ...pluginsFor('rollup', job),
      require('@rollup/plugin-node-resolve').nodeResolve({ extensions, ...job.nodeResolve }),
      ...(job.commonjs ? [require('@rollup/plugin-commonjs')()] : []),
      require('@rollup/plugin-json')(),
    ],
    output: outputOf(job),
    ...job.config,
  }),
  rolldown: job => ({
    cwd: job.root,
    input: job.entry,
    external: job.external,
    onwarn: warning => job.warnings.push(warning.message),
    plugins: pluginsFor('rolldown', job),
    output: outputOf(job),
    ...job.config,
  }),
  webpack: job => webpackConfig('webpack', job),
  rspack: job => webpackConfig('rspack', job),
  esbuild: job => ({
    absWorkingDir: job.root,
    entryPoints: [job.entry],
    outfile: job.out,
    bundle: true,
    format: 'cjs',
    logLevel: 'silent',
    external: job.external,
    sourcemap: job.sourcemap,
    plugins: pluginsFor('esbuild', job),
    ...job.config,
  }),
}

const outputOf = job => ({
  dir: path.dirname(job.out),
  entryFileNames: path.basename(job.out),
  chunkFileNames: '[name]-[hash].cjs',
  format: 'cjs',
  exports: 'named',
  sourcemap: job.sourcemap,
})

function webpackConfig(name, job) {
  return {
    mode: 'none',
    context: job.root,
    entry: job.entry,
    devtool: job.sourcemap ? 'source-map' : false,
    externals: Object.fromEntries((job.external ?? []).map(id => [id, `commonjs ${id}`])),
    plugins: pluginsFor(name, job),
    ...job.config,
    output: {
      path: path.dirname(job.out),
      filename: path.basename(job.out),
      library: { type: 'commonjs2' },
      publicPath: '',
      ...job.config?.output,
    },
    resolve: { ...(!job.hasDefaultExtensions && { extensions }), ...job.config?.resolve },
    // The cases' TypeScript files hold no types, so they pass as JavaScript.
    module: {
      parser: { javascript: { dynamicImportMode: 'eager' } },
      rules: [{ test: /\.[cm]?tsx?$/, type: 'javascript/auto' }, ...(job.rules ?? [])],
    },
  }
}

export const compilers = {
  webpack: config => require('webpack')(config),
  rspack: config => require('@rspack/core').rspack(config),
}

export function problemsOf(stats) {
  const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true })
  return {
    error: errors.length ? new Error(errors.map(({ message }) => message).join('\n')) : undefined,
    warnings: warnings.map(({ message }) => message),
  }
}

async function compile(name, job) {
  const compiler = compilers[name](configs[name](job))
  const stats = await new Promise((resolve, reject) =>
    compiler.run((error, result) => compiler.close(() => (error ? reject(error) : resolve(result)))),
  )
  const { error, warnings } = problemsOf(stats)
  job.warnings.push(...warnings)
  if (error) throw error
}

async function bundle(create, { output, ...input }) {
  const result = await create(input)
  await result.write(output).finally(() => result.close())
}

const builders = {
  vite: job => vite.build(configs.vite(job)),
  rollup: job => bundle(require('rollup').rollup, configs.rollup(job)),
  rolldown: async job => bundle((await import('rolldown')).rolldown, configs.rolldown(job)),
  webpack: job => compile('webpack', job),
  rspack: job => compile('rspack', job),
  esbuild: async job =>
    job.warnings.push(...(await esbuild.build(configs.esbuild(job))).warnings.map(({ text }) => text)),
}

export const BUNDLERS = Object.keys(builders)
export const HOSTS = [...BUNDLERS, 'vite-dev']

export function jobFor(project, settings = {}) {
  process.chdir(project.root)
  onTestFinished(() => process.chdir(import.meta.dirname))
  return {
    root: project.root,
    out: path.join(project.root, '.out/bundle.cjs'),
    warnings: [],
    ...settings,
    entry: path.resolve(project.root, settings.entry ?? 'entry.js'),
  }
}

/** The default export of a CommonJS bundle. An external module gives `{ external: name }`. */
export function evaluate(file) {
  const module = { exports: {} }
  const load = id => (id.startsWith('./') ? require(path.join(file, '..', id)) : { external: id })
  new Function('module', 'exports', 'require', fs.readFileSync(file, 'utf8'))(module, module.exports, load)
  return module.exports.default
}

export async function startVite(job) {
  const server = await vite.createServer(configs['vite-dev'](job))
  onTestFinished(() => server.close())
  return server
}

export const plainMessage = error => stripVTControlCharacters(error.message)

/** All that a build leaves behind: the text of each output file, the warnings, and the error if it fails. */
export async function outcomeOf(host, project, settings) {
  const job = jobFor(project, settings)
  const folder = path.dirname(job.out)
  fs.rmSync(folder, { recursive: true, force: true })
  const error = await builders[host](job).then(() => undefined, plainMessage)
  const entries = fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true, withFileTypes: true }) : []
  const files = entries.filter(entry => entry.isFile()).map(entry => path.join(entry.parentPath, entry.name))
  const output = Object.fromEntries(files.map(file => [path.relative(folder, file), fs.readFileSync(file, 'latin1')]))
  return { output, warnings: job.warnings, error }
}

/** Builds `entry.js`. Gives the bundle's `code`, the `warnings`, and `value`: what the bundle exports when it runs. */
export async function build(host, project, settings) {
  const job = jobFor(project, settings)
  try {
    if (host === 'vite-dev')
      return { value: (await (await startVite(job)).ssrLoadModule(job.entry)).default, warnings: job.warnings }
    fs.rmSync(path.dirname(job.out), { recursive: true, force: true })
    await builders[host](job)
  } catch (error) {
    throw new Error(plainMessage(error), { cause: error })
  }
  const outputs = fs.readdirSync(path.dirname(job.out), { recursive: true }).map(name => path.join(job.out, '..', name))
  const textOf = pattern =>
    outputs
      .filter(file => pattern.test(file))
      .map(file => fs.readFileSync(file, 'utf8'))
      .join('\n')
  let value
  return {
    code: textOf(/\.c?js$/),
    css: textOf(/\.css$/),
    out: job.out,
    warnings: job.warnings,
    get value() {
      return (value ??= evaluate(job.out))
    },
  }
}
