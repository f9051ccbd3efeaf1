// Corners of the rules in which a near miss would load a wrong file.
export default ({ tsconfig, npmPackage }) => {
  const paths = { '@/*': ['./src/*'] }
  const main = 'src/main.ts'
  const stale = { rootDir: 'src', outDir: 'dist', paths }
  return {
    'source-beats-stale-script': {
      files: { 'tsconfig.json': tsconfig({ paths }) },
      modules: ['src/a.js', 'src/b.js'],
      imports: [
        [main, '@/a', 'src/a.ts'],
        [main, '@/b.js', 'src/b.ts'],
      ],
    },
    'target-naming-its-extension-is-literal': {
      files: { 'tsconfig.json': tsconfig({ paths: { old: ['./src/old.js'] } }) },
      modules: ['src/old.ts'],
      imports: [[main, 'old', 'src/old.js']],
    },
    'trailing-slash-means-the-folder': {
      files: { 'tsconfig.json': tsconfig({ paths }) },
      modules: ['src/store.ts'],
      imports: [[main, '@/store/', 'src/store/index.ts']],
    },
    'types-field-naming-the-source': {
      files: {
        'tsconfig.json': tsconfig({ paths: { kit: ['./kit'] } }),
        'kit/package.json': { main: 'dist/index.js', types: 'src/index.ts' },
      },
      modules: ['kit/dist/index.js'],
      imports: [[main, 'kit', 'kit/src/index.ts']],
    },
    'key-named-like-a-builtin': {
      files: { 'tsconfig.json': tsconfig({ baseUrl: 'src' }) },
      except: ['jest', 'node'],
      imports: [[main, 'constants', 'src/constants.ts']],
    },
    'keys-of-object-prototype': {
      files: {
        'tsconfig.json': '{ "compilerOptions": { "paths": { "__proto__": ["./src/a.ts"] } } }',
        ...npmPackage('constructor'),
      },
      except: ['jest'],
      imports: [
        [main, '__proto__', 'src/a.ts'],
        [main, 'constructor', 'node_modules/constructor/index.js'],
      ],
    },
    'null-resets-inherited-base-url': {
      files: {
        'tsconfig.json': { extends: './base.json', compilerOptions: { baseUrl: null, paths } },
        'base.json': tsconfig({ baseUrl: 'old' }),
      },
      modules: ['old/src/sum.ts'],
      imports: [[main, '@/sum', 'src/sum.ts']],
    },
    'jsconfig-beside-tsconfig': {
      files: { 'tsconfig.json': tsconfig({ paths }), 'jsconfig.json': tsconfig({ paths: { '@/*': ['./old/*'] } }) },
      imports: [
        [main, '@/sum', 'src/sum.ts'],
        ['src/legacy.js', '@/sum', 'old/sum.js'],
      ],
    },
    'reference-beats-its-parent': {
      files: {
        'tsconfig.json': tsconfig({ paths: { '@/*': ['./old/*'] } }, { references: [{ path: './tsconfig.app.json' }] }),
        'tsconfig.app.json': tsconfig({ composite: true, paths }, { include: ['src'] }),
      },
      modules: ['old/sum.ts'],
      imports: [[main, '@/sum', 'src/sum.ts']],
    },
    'nested-references': {
      files: {
        'tsconfig.json': { files: [], references: [{ path: './configs' }] },
        'configs/tsconfig.json': { files: [], references: [{ path: './app.json' }] },
        'configs/app.json': tsconfig(
          { composite: true, paths: { '@/*': ['../src/*'] } },
          { include: ['../src/**/*.ts'] },
        ),
      },
      imports: [[main, '@/sum', 'src/sum.ts']],
    },
    'config-that-excludes-the-file-is-not-applied': {
      files: {
        'tsconfig.json': tsconfig(),
        'site/tsconfig.json': tsconfig({ paths: { dep: ['./fake.ts'] } }, { include: ['src'] }),
        ...npmPackage('dep'),
      },
      modules: ['site/fake.ts'],
      imports: [['site/tools/seed.ts', 'dep', 'node_modules/dep/index.js']],
    },
    'miss-under-base-url-falls-to-the-package': {
      files: { 'tsconfig.json': tsconfig({ baseUrl: 'src', paths: { dep: ['gone'] } }), ...npmPackage('dep') },
      modules: ['src/dep.ts'],
      imports: [[main, 'dep', 'node_modules/dep/index.js']],
    },
    'miss-of-a-catch-all-skips-base-url': {
      files: { 'tsconfig.json': tsconfig({ baseUrl: 'src', paths: { '*': ['types/*'] } }), ...npmPackage('dep') },
      modules: ['src/dep.ts'],
      imports: [[main, 'dep', 'node_modules/dep/index.js']],
    },
    'declaration-behind-a-catch-all-yields-to-the-package': {
      files: {
        'tsconfig.json': tsconfig({ paths: { '*': ['./types/*.d.ts'] } }),
        'types/dep.d.ts': 'export default 1',
        ...npmPackage('dep'),
      },
      imports: [[main, 'dep', 'node_modules/dep/index.js']],
    },
    'null-base-url-leaves-the-package': {
      files: {
        'tsconfig.json': { extends: './base.json', compilerOptions: { baseUrl: null } },
        'base.json': tsconfig({ baseUrl: 'src' }),
        ...npmPackage('dep'),
      },
      modules: ['src/dep.ts'],
      imports: [[main, 'dep', 'node_modules/dep/index.js']],
    },
    'javascript-keeps-its-own-config': {
      files: {
        'tsconfig.json': tsconfig({ allowJs: true, paths: { dep: ['./fake.ts'] } }),
        'kit/tsconfig.json': tsconfig({ paths }),
        ...npmPackage('dep'),
      },
      modules: ['fake.ts'],
      imports: [['kit/main.js', 'dep', 'node_modules/dep/index.js']],
    },
    'target-naming-its-extension-under-root-dirs': {
      files: {
        'tsconfig.json': tsconfig({ rootDirs: ['src', 'generated'], paths: { old: ['./src/old.js'] } }),
        'src/tsconfig.json': { include: ['other'] },
      },
      modules: ['src/old.ts'],
      imports: [[main, 'old', 'src/old.js']],
    },
    'first-target-runs-through-a-file': {
      files: { 'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*/index', './src/*'] } }) },
      imports: [[main, '@/tag.jsx', 'src/tag.jsx']],
    },
    'built-code-reaches-built-code': {
      files: { 'tsconfig.json': tsconfig(stale) },
      modules: ['src/sum.ts'],
      imports: [
        ['dist/main.js', '@/sum', 'dist/sum.js'],
        [main, '@/sum', 'src/sum.ts'],
      ],
    },
    'built-code-without-root-dir': {
      files: { 'tsconfig.json': tsconfig({ outDir: 'dist', paths }) },
      modules: ['src/sum.ts'],
      imports: [['dist/main.js', '@/sum', 'dist/sum.js']],
    },
    'built-code-under-the-configs-folder': {
      files: { 'tsconfig.json': tsconfig({ outDir: 'dist', paths }) },
      modules: ['src/sum.ts'],
      imports: [['dist/src/main.js', '@/sum', 'dist/src/sum.js']],
    },
    'built-code-keeps-its-imports': {
      files: { 'package.json': { name: 'app', imports: { '#src/*': './dist/*' } }, 'tsconfig.json': tsconfig(stale) },
      modules: ['src/sum.ts'],
      imports: [['dist/main.js', '#src/sum.js', 'dist/sum.js']],
    },
    'nested-condition-without-a-match': {
      files: {
        'package.json': {
          name: 'app',
          imports: { '#env': { import: { unknown: './a.js' }, require: { unknown: './a.js' }, default: './b.js' } },
        },
      },
      modules: ['a.js'],
      imports: [['src/main.js', '#env', 'b.js']],
    },
    'typescript-target-of-imports-is-exact': {
      files: {
        'package.json': { name: 'app', imports: { '#*': ['./old/*.ts', './bare/*', './src/*.ts'] } },
        'tsconfig.json': tsconfig(),
      },
      modules: ['old/a.js', 'bare/a.ts'],
      imports: [[main, '#a', 'src/a.ts']],
    },
    'longer-key-does-not-take-its-own-base': {
      files: { 'tsconfig.json': tsconfig({ paths: { ...paths, '@/ui/*': ['./design/*'] } }) },
      modules: ['design/index.ts'],
      imports: [[main, '@/ui', 'src/ui.ts']],
    },
    'dollars-in-imports-are-text': {
      files: { 'package.json': { name: 'app', imports: { '#r/*': './routes/*.js' } } },
      modules: ['routes/$id.js'],
      imports: [['src/main.js', '#r/$$id', 'routes/$$id.js']],
    },
    'conditions-option': {
      options: { conditions: ['edge'] },
      files: { 'package.json': { name: 'app', imports: { '#db': { edge: './edge.js', default: './db.js' } } } },
      modules: ['db.js'],
      imports: [['src/main.js', '#db', 'edge.js']],
    },
    'extensions-option': {
      options: { extensions: ['.web.js', '.js'] },
      files: { 'tsconfig.json': tsconfig({ paths }) },
      modules: ['src/a.ts', 'src/a.js'],
      imports: [[main, '@/a', 'src/a.web.js']],
    },
    'one-copy-of-a-package': {
      options: { alias: { view: 'view' } },
      files: {
        ...npmPackage('view'),
        ...npmPackage('dep'),
        ...npmPackage('view', 'node_modules/dep/node_modules/view'),
      },
      reach: { 'node_modules/dep/index.js': 'dep' },
      imports: [
        ['main.js', 'view', 'node_modules/view/index.js'],
        ['node_modules/dep/index.js', 'view', 'node_modules/view/index.js'],
      ],
    },
    'aliases-are-applied-once': {
      options: { alias: { a: 'b', b: 'a' } },
      files: { ...npmPackage('a'), ...npmPackage('b') },
      imports: [
        [main, 'a', 'node_modules/b/index.js'],
        [main, 'b', 'node_modules/a/index.js'],
      ],
    },
    'alias-miss-goes-on-to-paths': {
      options: { alias: { '@': './brand' } },
      files: { 'tsconfig.json': tsconfig({ paths }) },
      imports: [
        [main, '@/logo', 'brand/logo.ts'],
        [main, '@/menu', 'src/menu.ts'],
      ],
    },
    'path-into-a-package-honours-its-exports': {
      except: ['core'],
      files: {
        'tsconfig.json': tsconfig({ paths: { big: ['./node_modules/small'] } }),
        'node_modules/small/package.json': { name: 'small', main: 'old.js', exports: './new.js' },
      },
      modules: ['node_modules/small/old.js'],
      imports: [
        [main, 'big', 'node_modules/small/new.js'],
        [main, 'small', 'node_modules/small/new.js'],
      ],
    },
    'import-map-remaps-a-path': {
      options: { importMap: { imports: { '/lib/old.js': './lib/new.js' } } },
      modules: ['lib/old.js'],
      imports: [['src/main.js', '../lib/old.js', 'lib/new.js']],
    },
    'import-map-null-blocks': {
      options: { importMap: { imports: { ok: './ok.js', dep: null } } },
      except: ['core'],
      files: npmPackage('dep'),
      imports: [
        [main, 'ok', 'ok.js'],
        [main, 'dep', null],
      ],
    },
    'self-name-of-a-linked-package': {
      root: 'site',
      options: { selfName: true },
      files: { 'kit/package.json': { name: 'kit', exports: './index.js' } },
      links: { 'site/node_modules/kit': 'kit' },
      imports: [['site/main.js', 'kit/src/tag', 'kit/src/tag.js']],
    },
    'named-tsconfig-leaves-other-packages-theirs': {
      root: 'shop',
      options: { tsconfig: './build.json' },
      files: { 'shop/build.json': tsconfig({ paths }), 'cart/tsconfig.json': tsconfig({ paths }) },
      imports: [
        ['shop/src/main.ts', '@/total', 'shop/src/total.ts'],
        ['cart/src/index.ts', '@/total', 'cart/src/total.ts'],
      ],
    },
    'outside-miss-does-not-borrow': {
      root: 'shop',
      files: { 'shop/tsconfig.json': tsconfig({ paths }), 'cart/tsconfig.json': tsconfig({ paths }) },
      imports: [
        ['shop/src/main.ts', '@/total', 'shop/src/total.ts'],
        ['cart/src/index.ts', '@/total', null],
      ],
    },
    'catch-all-is-not-lent': {
      root: 'site',
      files: { 'site/tsconfig.json': tsconfig({ paths: { '*': ['./src/*'] } }), ...npmPackage('dep') },
      modules: ['site/src/dep.ts'],
      imports: [['common/text.ts', 'dep', 'node_modules/dep/index.js']],
    },
  }
}
