import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { createProject, packageFolder, tsconfig } from '../support/project.js'

export const require = createRequire(import.meta.url)

export const installed = name => fileURLToPath(new URL(`node_modules/${name}`, import.meta.url))

const ownFiles = (name, paths) => ({
  [`${name}/tsconfig.json`]: tsconfig({ paths: { '@/*': ['./src/*'], ...paths } }),
  [`${name}/src/mark.svg`]: `<svg id="${name}"/>`,
  [`${name}/src/theme.css`]: `.theme-of-${name} { color: red }`,
})

/** An app and a package that both have `@/*`, and files of the same names. `packages` are installed for the app. */
export function workspace(files, packages = []) {
  return createProject(
    {
      ...ownFiles('app', { '@kit/*': ['../kit/src/*'] }),
      ...ownFiles('kit'),
      'kit/package.json': { name: 'kit', exports: { './*': { style: './src/*', default: './src/*' } } },
      'app/entry.js': `import './src/app.css'; export default 1`,
      ...files,
    },
    {
      root: 'app',
      links: {
        'node_modules/kit': 'kit',
        'node_modules/unplugin-aliases': packageFolder('unplugin-aliases'),
        ...Object.fromEntries(packages.map(name => [`node_modules/${name}`, installed(name)])),
      },
    },
  )
}

/** The ids of the images that a stylesheet holds inline. */
export function marksIn(css) {
  return Array.from(css.matchAll(/data:image\/svg\+xml(;base64)?,([^")]*?)'?[")]/g), ([, isBase64, data]) =>
    /id=['"](\w+)/.exec(isBase64 ? atob(data) : decodeURIComponent(data)).at(1),
  )
}
