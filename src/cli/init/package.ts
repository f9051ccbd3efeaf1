import type { JsonObject } from '../../core/disk/json.ts'
import type { Engine } from '../../core/engine.ts'
import type { Tree } from '../project/files.ts'
import type { Document } from './syntax/value.ts'
import picomatch from 'picomatch'
import { AliasError } from '../../core/diagnostics/errors.ts'
import { isObject, isStringList } from '../../core/disk/json.ts'
import { memo } from '../../core/memo.ts'
import { ancestors, basename, contains, dirname, join, withSlash } from '../../core/paths.ts'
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
/** `examples/shop/vite.config.ts` */
const APP_CONFIG = /\/(?:vite|webpack|rspack|rollup|next|nuxt|astro|metro)\.config\.\w+$/
/** `  - "packages/*"` */
const YAML_ITEM = /^[ \t]*-[ \t]*["']?([^\s"'#](?:[^"'#\r\n\u2028\u2029]*[^\s"'#])?)["']?[ \t]*(?:#|$)/gm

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

  /**
   * The files that its tools may be run on, as a root's Jest is on every package.
   * An app below it that has its own bundler and is no member of the workspace, such as an example, is left out.
   */
  reachableFiles(): string[] {
    const below = this.tree.files.filter(file => contains(this.folder, file))
    const { packages } = this.engine.project
    const isMember = membershipOf(this.workspace)
    const apps = below
      .filter(file => APP_CONFIG.test(file))
      .map(dirname)
      .filter(folder => folder !== this.folder && packages.manifest(folder) && !isMember(folder))
    return below.filter(file => !apps.some(app => contains(app, file)))
  }

  /** Whether a tool might find a config of that name here or above, be it a link or ignored by Git. */
  findsConfig(name: RegExp): boolean {
    const { disk } = this.workspace
    return [...ancestors(this.folder)].some(folder => [...disk.entries(folder)].some(entry => name.test(entry.name)))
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
  if (!engine.project.packages.manifest(root)) {
    const cause = 'There is no package.json here. Run "init" in the folder of a package, or name it with --root.'
    throw new AliasError(cause, { file: disk.native(root) })
  }
  const folders = tree.files.filter(file => basename(file) === 'package.json').map(dirname)
  return [root, ...folders.filter(membershipOf(workspace))].map(folder => new Package(workspace, folder, tree))
}

function membershipOf(workspace: Workspace): (folder: string) => boolean {
  const { root, engine } = workspace
  const { workspaces } = engine.project.packages.manifest(root)!.data
  const listed = isObject(workspaces) ? workspaces.packages : workspaces
  const yaml = readText(workspace, join(root, 'pnpm-workspace.yaml'), [])?.text ?? ''
  const ofPnpm = Array.from(yaml.matchAll(YAML_ITEM), ([, glob]) => glob)
  const globs = [...(isStringList(listed) ? listed : []), ...ofPnpm].map(glob => glob.replace(/\/$/, ''))
  const ignore = globs.filter(glob => glob[0] === '!').map(glob => glob.slice(1))
  const wanted = globs.filter(glob => glob && glob[0] !== '!')
  const matches = picomatch(wanted, { ignore })
  return folder => folder !== root && matches(folder.slice(withSlash(root).length))
}
