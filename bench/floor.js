// The least that any plugin in JavaScript can cost: it knows the generated app's layout, and only joins strings.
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

/** For the hosts that resolve in native code, and so pay for each call. */
export const FLOORS = {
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

export const FLOOR = 'a hook that only joins strings'
