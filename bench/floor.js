// The least that a plugin in JavaScript can cost, in the hosts that resolve in native code and so pay for each call.
const name = 'floor'
/** `@p3/d9/m180`, `~/d9/m180` */
const ALIAS = /^[@~]/

function fileOf(specifier, importer) {
  if (specifier[0] === '~') return `${importer.slice(0, importer.lastIndexOf('/src/'))}/src${specifier.slice(1)}.ts`
  const top = importer.slice(0, importer.lastIndexOf('/packages/'))
  return `${top}/packages/${specifier.slice(1).replace('/', '/src/')}.ts`
}

const resolveId = { filter: { id: ALIAS }, handler: fileOf }

function rewrite(data) {
  if (ALIAS.test(data.request)) data.request = fileOf(data.request, data.contextInfo.issuer)
}

/** These know the generated app's layout, and look at no file. */
const joining = {
  vite: { name, enforce: 'pre', resolveId },
  rolldown: { name, resolveId },
  rspack: {
    apply: compiler =>
      compiler.hooks.compilation.tap(name, (_, { normalModuleFactory }) =>
        normalModuleFactory.hooks.resolve.tap(name, rewrite),
      ),
  },
  esbuild: {
    name,
    setup: build => build.onResolve({ filter: ALIAS }, ({ path, importer }) => ({ path: fileOf(path, importer) })),
  },
}

/** The two hooks that we need in esbuild. esbuild still resolves and loads each file itself. */
const declining = {
  esbuild: {
    name,
    setup(build) {
      build.onResolve({ filter: /^[^.]/ }, () => undefined)
      build.onLoad({ filter: /\.ts$/ }, () => undefined)
    },
  },
}

/** The plugins by way and then by host. */
export const FLOORS = { 'a hook that only joins strings': joining, 'two hooks that do nothing': declining }

export const floorsOf = host => Object.keys(FLOORS).filter(way => host in FLOORS[way])
