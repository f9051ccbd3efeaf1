// The aliases of `--alias`, and the command that offers a first one.
import type { Path } from '../../common/paths.ts'
import type { Workspace } from '../../project/workspace.ts'
import type { Package } from './package.ts'
import type { Mapping } from './survey.ts'
import { AliasError, NAME } from '../../common/errors.ts'
import { contains, isAbsolute, isRelative, join, relative, resolveFrom, withoutSlash } from '../../common/paths.ts'
import { ANY, hasManyStars } from '../../common/patterns.ts'
import { describeRule } from '../../core/index.ts'
import { commandLine, shellWord } from '../../host/shell.ts'
import { absentPart } from '../../project/targets.ts'
import { note, quote } from '../terminal.ts'
import { Declarations } from './declare.ts'
import { fileAt } from './outcome.ts'
import { specifierFor } from './survey.ts'

/** Where projects keep their sources. */
const SOURCE_FOLDERS = ['src', 'source', 'lib']
/** `'@/*=./src/*'`, as cmd.exe passes it on. The text between the quotes is captured. */
const IN_SINGLE_QUOTES = /^'(.*)'$/

/** Declares each alias for the innermost package that holds its target. */
export function declareRequested(packages: Package[], flags: readonly string[]): Declarations {
  const declarations = new Declarations()
  const [{ workspace }] = packages
  for (const flag of flags) {
    const mapping = parseAlias(workspace, flag.replace(IN_SINGLE_QUOTES, '$1'))
    const target = mapping.targets[0] as Path
    const holders = packages.filter(({ folder }) => contains(folder, target))
    const owner = holders.sort((a, b) => b.folder.length - a.folder.length)[0] ?? packages[0]
    declarations.declare(owner, mapping, [], false)
    assertDeclared(declarations, owner, mapping)
    const absent = absentPart(workspace.engine, target)
    if (absent) note(`${quote(mapping.pattern)} points to ${workspace.show(absent)}, which does not exist yet.`)
  }
  return declarations
}

function parseAlias({ root, engine }: Workspace, flag: string): Mapping {
  const fail = (cause: string, example = '@/*=./src/*'): never => {
    throw new AliasError(`--alias ${quote(flag)} ${cause}. Write --alias ${shellWord(example)}.`)
  }
  const [key, ...rest] = flag.split('=').map(part => part.trim())
  const written = rest.join('=')
  if (!key || !written) fail('needs a key and a target')
  if (isRelative(key) || isAbsolute(key)) fail('has a path as its key')
  if (hasManyStars(key) || hasManyStars(written)) fail('has more than one "*" on a side')
  const target = withoutSlash(resolveFrom(root, written.replace('*', ANY)))
  const isPlainFolder = engine.disk.isFolder(target) && (!/\w$/.test(key) || !fileAt(engine, target))
  if (key.includes('*') !== written.includes('*') || isPlainFolder)
    fail('lacks a "*"', [key, written].map(side => (side.includes('*') ? side : `${withoutSlash(side)}/*`)).join('='))
  return { pattern: key, targets: [target] }
}

/** Throws if the key leads elsewhere. A key that is there is never overwritten. */
function assertDeclared(declarations: Declarations, owner: Package, { pattern, targets: [wanted] }: Mapping): void {
  const matches = declarations.engineOf(owner).matches(specifierFor(pattern), owner.importer)
  const match = matches.find(({ rule }) => rule.key === pattern) ?? matches[0]
  if (match?.targets.some(target => target.kind === 'path' && withoutSlash(target.path) === wanted)) return
  const cause = match
    ? `it is taken by ${describeRule(match.rule, owner.workspace.show)}`
    : 'the package has no config of its own that can hold it'
  throw new AliasError(`${quote(pattern)} cannot be declared, because ${cause}.`)
}

/** The command that declares `@/*` for a package's sources. */
export function firstAliasCommand({ root, disk, options }: Workspace, { folder }: Package): string {
  const sources = SOURCE_FOLDERS.map(name => join(folder, name)).find(path => disk.isFolder(path))
  // A folder `lib` beside `app` or `pages` is only a part of the sources.
  const isPart = sources?.endsWith('/lib') && ['app', 'pages'].some(name => disk.isFolder(join(folder, name)))
  const target = relative(root, join(sources && !isPart ? sources : folder, '*'))
  const given = (['root', 'project'] as const).flatMap(name => (options[name] ? [`--${name}`, options[name]] : []))
  return commandLine(['npx', NAME, 'init', ...given, '--alias', `@/*=${target}`, '--write'])
}
