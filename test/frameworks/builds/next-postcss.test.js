import { expect, test } from 'vitest'
import { tsconfig } from '../../support/project.js'
import { allOf, frameworkProject, longTest, readAll, succeed } from '../support.js'

const ownFiles = (name, folder) => ({
  [`${folder}/tsconfig.json`]: tsconfig({ paths: { '@/*': ['./src/*'] } }),
  [`${folder}/src/theme.css`]: `.theme-of-${name} { color: red }`,
  [`${folder}/src/mark.svg`]: `<svg xmlns="http://www.w3.org/2000/svg" id="mark-of-${name}"/>`,
})

async function buildsOwnFiles(flag) {
  const project = frameworkProject({
    ...ownFiles('app', '.'),
    ...ownFiles('kit', 'kit'),
    'kit/package.json': { name: 'kit' },
    'kit/src/all.css': `@import '@/theme.css';\n.card { background: url('@/mark.svg') }`,
    'next.config.mjs': 'export default { typescript: { ignoreBuildErrors: true } }',
    'postcss.config.mjs': `export default { plugins: { 'unplugin-aliases/postcss': {} } }`,
    'app/layout.jsx': `import '../kit/src/all.css'\nexport default ({ children }) => <html><body>{children}</body></html>`,
    'app/page.tsx': 'export default () => <p />',
  })
  await succeed(project, `node node_modules/next/dist/bin/next build ${flag}`)
  const output = readAll(project, '.next/static', /\.(?:css|svg)$/)
  expect(allOf('(?:theme|mark)-of-\\w+', output)).toEqual(['mark-of-kit', 'theme-of-kit'])
}

test("under Turbopack, the PostCSS plugin gives a package's stylesheet its own files", () =>
  buildsOwnFiles('--turbopack'))

longTest('so it does under webpack', () => buildsOwnFiles('--webpack'))
