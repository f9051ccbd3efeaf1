// Sources outside the app's root. The hosts here have no Babel step of their own.
export default ({ tsconfig, npmPackage }) => {
  const main = 'site/src/main.js'
  const app = { 'site/jsconfig.json': tsconfig({ paths: { 'commons/*': ['../commons/*'] } }) }
  // The app's own Babel plugin: a module reports its path only once this has run on it.
  const stamp = {
    'site/.babelrc': { plugins: ['./stamp.cjs'] },
    'site/stamp.cjs': `module.exports = () => ({ visitor: { StringLiteral({ node }) { node.value = node.value.replace(/^raw:/, '') } } })`,
  }
  const raw = file => ({ [file]: `export default { file: 'raw:${file}' }` })
  const babel = {
    judge: 'design',
    root: 'site',
    except: ['jest', 'node'],
    install: ['@babel/core', '@babel/preset-typescript', '@babel/preset-react'],
  }
  return {
    'apps-babelrc-reaches-them': {
      ...babel,
      except: ['core', ...babel.except],
      files: {
        ...app,
        ...stamp,
        ...raw('commons/text.js'),
        ...raw('commons/inner/trim.js'),
        'commons/all.js': `export { default } from './inner/trim.js'`,
      },
      imports: [
        [main, 'commons/text', 'commons/text.js'],
        [main, 'commons/all', 'commons/inner/trim.js'],
      ],
    },
    'linked-package-is-compiled': {
      ...babel,
      files: { ...stamp, 'kit/package.json': { name: 'kit', main: 'index.js' }, ...raw('kit/index.js') },
      links: { 'site/node_modules/kit': 'kit' },
      imports: [[main, 'kit', 'kit/index.js']],
    },
    'installed-package-is-not': {
      ...babel,
      files: {
        ...app,
        ...stamp,
        ...raw('commons/text.js'),
        ...npmPackage('dep'),
        'node_modules/dep/index.js': `export default { file: 'raw:'.length ? 'node_modules/dep/index.js' : 'compiled' }`,
      },
      imports: [
        [main, 'commons/text', 'commons/text.js'],
        [main, 'dep', 'node_modules/dep/index.js'],
      ],
    },
    'types-without-a-babel-config': {
      ...babel,
      files: {
        ...app,
        'commons/text.ts': `enum Name { Own = 'commons/text.ts' }\nexport default { file: Name.Own as string }`,
      },
      imports: [[main, 'commons/text', 'commons/text.ts']],
    },
    'jsx-gets-the-apps-runtime': {
      ...babel,
      files: {
        ...app,
        'site/.babelrc': { presets: [['@babel/preset-react', { runtime: 'automatic', importSource: 'view' }]] },
        'site/node_modules/view/package.json': { name: 'view', exports: { './jsx-runtime': './runtime.js' } },
        'site/node_modules/view/runtime.js': 'export const jsx = (_, props) => props',
        'commons/tag.jsx': 'export default <tag file="commons/tag.jsx" />',
      },
      imports: [[main, 'commons/tag', 'commons/tag.jsx']],
    },
    'package-installed-only-in-the-app': {
      judge: 'design',
      root: 'site',
      files: { ...app, ...npmPackage('view', 'site/node_modules/view') },
      reach: { 'commons/tag.js': 'commons/tag' },
      imports: [
        ['commons/tag.js', 'view', 'site/node_modules/view/index.js'],
        [main, 'view', 'site/node_modules/view/index.js'],
      ],
    },
  }
}
