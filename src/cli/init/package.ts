import type { JsonObject } from '../../core/disk/json.ts'
import type { Engine } from '../../core/engine.ts'
import type { Tree } from '../project/files.ts'
import type { Document } from './syntax/value.ts'
import picomatch from 'picomatch'
import { AliasError } from '../../core/diagnostics/errors.ts'
import { isObject, isStringList } from '../../core/disk/json.ts'
import { memo } from '../../core/memo.ts'
import { basename, contains, dirname, join, withSlash } from '../../core/paths.ts'
import { hasScriptExtension, isDeclaration } from '../../core/scripts.ts'
import { ParseFailure } from '../../edit/specifier.ts'
import { toTextFile } from '../../edit/text-file.ts'
import { readText } from '../project/sources.ts'
import { Workspace } from '../project/workspace.ts'
import { Editor } from './syntax/editor.ts'
import { Script } from './syntax/script.ts'

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'optionalDependencies', 'peerDependencies']
/** `vite.config.ts`, `.eslintrc.js`, `sum.test.ts`, `test/sum.ts` */
const NOT_THE_APP = /\.(?:config|test|spec|stories)\.|(?:^|\/)(?:\.|(?:__)?tests?(?:__)?\/)/
/** `  - "packages/*"` */
const YAML_ITEM = /^\s*-\s*["']?([^"'#\r\n]+?)["']?\s*(?:#.*)?$/gm

/** A folder with a package.json: the tools in it are set up together. */
export class Package {
  readonly workspace: Workspace
  readonly manifestPath: string
  readonly manifest: JsonObject
  /** Those that no package.json further down claims. */
  readonly files: string[]
  /** The configs that were opened, and the new ones. */
  readonly documents = new Map<string, Document | undefined>()
  /** A source that stands for the app. It need not exist. */
  readonly importer: string

  constructor(
    outer: Workspace,
    readonly folder: string,
    readonly tree: Tree,
  ) {
    this.workspace =
      folder === outer.root ? outer : new Workspace({ ...outer.options, root: outer.disk.native(folder) })
    const { packages } = this.engine.project
    this.manifestPath = join(folder, 'package.json')
    this.manifest = packages.manifest(folder)!.data
    this.files = tree.files.filter(file => packages.scopeOf(dirname(file)) === folder)
    const sources = this.files.filter(
      file => hasScriptExtension(file) && !isDeclaration(file) && !NOT_THE_APP.test(this.nameOf(file)),
    )
    const inSourceFolder = sources.find(file => contains(join(folder, 'src'), file))
    const included = sources.find(file => this.engine.importer(file).scope.owner?.reason === 'includes')
    this.importer = inSourceFolder ?? included ?? join(folder, 'src/index.ts')
  }

  get engine(): Engine {
    return this.workspace.engine
  }

  get scripts(): string[] {
    const { scripts } = this.manifest
    return isObject(scripts) ? Object.values(scripts).filter(script => typeof script === 'string') : []
  }

  /** The path from the package's folder. */
  nameOf(file: string): string {
    return file.slice(withSlash(this.folder).length)
  }

  filesNamed(name: RegExp): string[] {
    return this.files.filter(file => name.test(this.nameOf(file)))
  }

  /** The field of package.json that lists a dependency. */
  fieldOf(dependency: string): string | undefined {
    return DEPENDENCY_FIELDS.find(field => isObject(this.manifest[field]) && dependency in this.manifest[field])
  }

  /** The installed version of a dependency, or else the range that is asked for. */
  versionOf(dependency: string): string | undefined {
    const { packages } = this.engine.project
    const installed = packages.find(dependency, this.folder)
    const field = this.fieldOf(dependency)
    const range = field && (this.manifest[field] as JsonObject)[dependency]
    const version = installed ? packages.manifest(installed)?.data.version : range
    return typeof version === 'string' ? version : undefined
  }

  /** Nothing for a file that cannot be read or parsed. */
  open(path: string): Document | undefined {
    return memo(this.documents, path, () => {
      const file = readText(this.workspace, path, [])
      try {
        return file && this.documentOf(new Script(path, file))
      } catch (error) {
        if (error instanceof ParseFailure) return undefined
        throw error
      }
    })
  }

  /** A config for a tool that has none. It is written only if it is edited. */
  draft(name: string, text: string): Document {
    const path = join(this.folder, name)
    const file = toTextFile(this.workspace.disk.native(path), Buffer.from(text))
    return memo(this.documents, path, () => this.documentOf(new Script(path, file)))!
  }

  private documentOf(script: Script): Document {
    return { script, editor: new Editor(script), cwd: this.workspace.disk.native(this.folder) }
  }
}

/** The root, and the members of its workspace. Any other package.json may be an example or a test's fixture. */
export function findPackages(workspace: Workspace, tree: Tree): Package[] {
  const { root, disk, engine } = workspace
  const manifest = engine.project.packages.manifest(root)
  if (!manifest)
    throw new AliasError(
      'There is no package.json here. Run "init" in the folder of a package, or name it with --root.',
      {
        file: disk.native(root),
      },
    )
  const { workspaces } = manifest.data
  const listed = isObject(workspaces) ? workspaces.packages : workspaces
  const pnpm = readText(workspace, join(root, 'pnpm-workspace.yaml'), [])?.text ?? ''
  const globs = [...(isStringList(listed) ? listed : []), ...Array.from(pnpm.matchAll(YAML_ITEM), ([, glob]) => glob)]
  const ignore = globs.filter(glob => glob[0] === '!').map(glob => glob.slice(1))
  const wanted = globs.filter(glob => glob && glob[0] !== '!').map(glob => glob.replace(/\/$/, ''))
  const isMember = picomatch(wanted, { ignore })
  const members = tree.files
    .filter(file => basename(file) === 'package.json')
    .map(dirname)
    .filter(folder => folder !== root && isMember(folder.slice(withSlash(root).length)))
  return [root, ...members].map(folder => new Package(workspace, folder, tree))
}
