// Generated projects. TypeScript says what each import reaches, and Node what the rewritten output loads.
import fs from 'node:fs'
import { posix } from 'node:path'
import fc from 'fast-check'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { runs, timeout } from '../edit/runs.js'
import { fixed } from '../lint/support.js'
import { tsconfig } from '../support/project.js'
import { SAVED_AS, setUp } from './support.js'

// Few names, so that files, folders and keys often collide.
const name = fc.constantFrom('a', 'b', 'index', 'é $')
const folder = fc.array(fc.constantFrom('a', 'b'), { maxLength: 2 }).map(parts => ['src', ...parts].join('/'))
const stem = fc.tuple(folder, name).map(parts => parts.join('/'))
const wildcard = fc.tuple(
  fc.constantFrom('@/*', '@/a/*', '~*', '@lib/*', '#x/*', '*'),
  fc.array(
    fc.tuple(folder, fc.constantFrom('/*', '/*', '/*', '/*/index')).map(parts => parts.join('')),
    { minLength: 1, maxLength: 2 },
  ),
)
const exact = fc.tuple(
  fc.constantFrom('@/a', '@one', 'b'),
  stem.map(target => [target]),
)

const projects = (extensions, forms) =>
  fc.record({
    files: fc.uniqueArray(fc.tuple(stem, fc.constantFrom(...extensions)), {
      minLength: 4,
      maxLength: 12,
      selector: ([path]) => path,
    }),
    paths: fc.array(fc.oneof(wildcard, wildcard, exact), { minLength: 1, maxLength: 4 }),
    baseUrl: fc.constantFrom(undefined, '.', 'src'),
    picks: fc.array(fc.nat(), { minLength: 6, maxLength: 6 }),
    form: fc.constantFrom(...forms),
  })

function optionsOf(project) {
  const { config } = ts.readConfigFile(project.path('tsconfig.json'), ts.sys.readFile)
  return ts.parseJsonConfigFileContent(config, ts.sys, project.dir).options
}

function resolverOf(project) {
  const options = optionsOf(project)
  return (specifier, importer) => {
    const file = ts.resolveModuleName(specifier, project.path(importer), options, ts.sys).resolvedModule
      ?.resolvedFileName
    return file && project.relative(file)
  }
}

/** Writes the files empty, and picks for each some names that TypeScript resolves from it. */
function generate({ files, paths, baseUrl, picks }, options) {
  const fromBase = target => (baseUrl ? posix.relative(baseUrl, target) : `./${target}`)
  const table = Object.fromEntries(paths.map(([key, targets]) => [key, targets.map(fromBase)]))
  const names = files.map(parts => parts.join(''))
  const project = setUp({
    'package.json': { type: 'module' },
    'tsconfig.json': tsconfig({ jsx: 'react-jsx', baseUrl, paths: table, ...options }),
    ...Object.fromEntries(names.map(file => [file, ''])),
  })
  const resolve = resolverOf(project)
  const forms = files.flatMap(([path]) => [path, `${path}.js`, posix.dirname(path)])
  const tails = [
    ...new Set(forms.flatMap(form => form.split('/').map((_, index, parts) => parts.slice(index).join('/')))),
  ]
  const bare = [...tails, ...Object.keys(table).flatMap(key => tails.map(tail => key.replace('*', () => tail)))]
  const imports = new Map(
    names.map((file, index) => {
      const relatives = forms
        .map(form => posix.relative(posix.dirname(file), form) || '.')
        .map(path => (path[0] === '.' ? path : `./${path}`))
      const pools = [bare, relatives].map(pool => [...new Set(pool)].filter(specifier => resolve(specifier, file)))
      return [file, picks.flatMap((pick, turn) => pools[turn % 2][(pick + index) % pools[turn % 2].length] ?? [])]
    }),
  )
  return { project, imports, resolve }
}

const STATEMENTS = [
  name => `import * as m from '${name}'`,
  name => `export   *  from"${name}";`,
  name => `type T = import('${name}') // import '@/a'`,
  name => `const é = ["../a", import(\`${name}\`)]`,
]

const codeOf = specifiers =>
  specifiers.map((specifier, index) => `${STATEMENTS[index % STATEMENTS.length](specifier)}\n`).join('')

const SPECIFIER_FORMS = Object.keys(SAVED_AS).filter(form => !/without|1252/.test(form))

test.each(['to-aliases', 'to-relative', 'to-imports', 'add-extensions', 'drop-base-url'])(
  'migrate %s: each import reaches the same file, and no other byte changes',
  migration => {
    let changed = 0
    fc.assert(
      fc.property(projects(['.ts', '.ts', '.tsx', '.d.ts', '.js'], SPECIFIER_FORMS), spec => {
        const { project, imports, resolve } = generate(spec, { allowJs: true })
        const save = SAVED_AS[spec.form]
        for (const [file, specifiers] of imports)
          project.write({ [file]: /(?<!\.d)\.tsx?$/.test(file) ? save(codeOf(specifiers)) : '' })
        const before = project.snapshot()
        const reached = new Map(
          [...imports].map(([file, specifiers]) => [file, specifiers.map(specifier => resolve(specifier, file))]),
        )
        const { stdout, stderr } = project.ok('migrate', migration, '--write')
        if (stdout) changed++

        const resolveNow = resolverOf(project)
        const after = project.snapshot()
        const configs =
          { 'to-imports': ['package.json', 'tsconfig.json'], 'drop-base-url': ['tsconfig.json'] }[migration] ?? []
        expect(Object.keys(after)).toEqual(Object.keys(before))
        for (const file of Object.keys(before).filter(file => !configs.includes(file))) {
          if (!imports.has(file) || !before[file]) {
            expect(after[file]).toBe(before[file])
            continue
          }
          const specifiers = ts
            .preProcessFile(ts.sys.readFile(project.path(file)))
            .importedFiles.map(({ fileName }) => fileName)
          expect(
            specifiers.map(specifier => resolveNow(specifier, file)),
            `${file}\n${stdout}`,
          ).toEqual(reached.get(file))
          expect(project.bytes(file)).toEqual(save(codeOf(specifiers)))
          const isDone = { 'to-relative': /^\./, 'add-extensions': /\.js$|^(?:@\/a|@one|b)$/ }[migration] ?? /./
          for (const specifier of specifiers.filter(text => !isDone.test(text)))
            expect(stderr).toContain(`"${specifier}" is left`)
        }
        if (migration === 'drop-base-url') expect(optionsOf(project).baseUrl).toBeUndefined()
        fs.rmSync(project.dir, { recursive: true })
      }),
      runs(8, 250),
    )
    expect(changed).toBeGreaterThan(0)
  },
  timeout,
)

test.each([
  ['to-aliases', {}],
  ['to-relative', { prefer: 'relative' }],
])(
  'migrate %s and the lint rule write the same text',
  (migration, options) => {
    let changed = 0
    fc.assert(
      fc.property(projects(['.ts', '.ts', '.tsx', '.d.ts', '.js'], ['UTF-8']), spec => {
        const { project, imports } = generate(spec, { allowJs: true })
        const sources = [...imports.keys()].filter(file => /(?<!\.d)\.tsx?$/.test(file))
        // The rule also shortens an alias for a file beside the importer, which this migration never does.
        const isTaken = specifier => migration === 'to-relative' || specifier[0] === '.'
        for (const file of sources) project.write({ [file]: codeOf(imports.get(file).filter(isTaken)) })
        const linted = sources.map(file => fixed(project, file, options))
        if (project.ok('migrate', migration, '--write').stdout) changed++
        expect(linted).toEqual(sources.map(project.read))
        fs.rmSync(project.dir, { recursive: true })
      }),
      runs(12, 250),
    )
    expect(changed).toBeGreaterThan(0)
  },
  timeout,
)

test(
  'rewrite: Node loads what TypeScript meant, and no other byte changes',
  () => {
    fc.assert(
      fc.property(projects(['.ts', '.tsx'], ['UTF-8', 'UTF-8 with a mark', 'CRLF']), spec => {
        const { project, imports, resolve } = generate(spec, { rootDir: 'src', outDir: 'dist' })
        const outputOf = file => file.replace(/^src/, 'dist').replace(/\.tsx?$/, '.js')
        const emit = (file, specifiers) =>
          SAVED_AS[spec.form](
            `${specifiers
              .map((specifier, index) => `import * as m${index} from "${specifier}" // '@/a' é\n`)
              .join(
                '',
              )}export const file = '${file}', reached = () => [${specifiers.map((_, index) => `m${index}.file`)}]\n`,
          )
        for (const [file, specifiers] of imports) project.write({ [outputOf(file)]: emit(file, specifiers) })
        project.ok('rewrite')

        const script = `for (const file of process.argv.slice(1)) console.log(JSON.stringify((await import('./' + file)).reached()))`
        const { stdout, stderr } = project.node([
          '--input-type=module',
          '-e',
          script,
          ...[...imports.keys()].map(outputOf),
        ])
        expect(stderr).toBe('')
        expect(
          stdout
            .trim()
            .split('\n')
            .map(line => JSON.parse(line)),
        ).toEqual([...imports].map(([file, specifiers]) => specifiers.map(specifier => resolve(specifier, file))))
        for (const file of imports.keys())
          expect(project.bytes(outputOf(file))).toEqual(
            emit(file, project.read(outputOf(file)).match(/(?<=").*(?=")/g) ?? []),
          )
        expect(project.ok('rewrite').stdout).toContain('Rewrote 0 imports')
        fs.rmSync(project.dir, { recursive: true })
      }),
      runs(8, 250),
    )
  },
  timeout,
)
