import type { JsonObject } from '../../common/json.ts'
import type { Path } from '../../common/paths.ts'
import type { Engine } from '../../core/index.ts'
import type { ProjectIndex } from '../../project/project-index.ts'
import type { Command } from '../../project/scripts.ts'
import type { Document } from './syntax/value.ts'
import { AliasError } from '../../common/errors.ts'
import { fieldListing } from '../../common/manifest.ts'
import { memo } from '../../common/memo.ts'
import { ancestors, contains, dirname, join, toNative, withSlash } from '../../common/paths.ts'
import { hasScriptExtension, isDeclaration } from '../../common/scripts.ts'
import { ParseFailure } from '../../edit/specifier.ts'
import { toTextFile } from '../../edit/text-file.ts'
import { commandsOf, lineOf, runs } from '../../project/scripts.ts'
import { readText } from '../../project/sources.ts'
import { Workspace } from '../../project/workspace.ts'
import { Editor } from './syntax/editor.ts'
import { Script } from './syntax/script.ts'

/** `vite.config.ts`, `.eslintrc.js`, `sum.test.ts`, `test/sum.ts` */
const NOT_THE_APP = /\.(?:config|test|spec|stories)\.|(?:^|\/)(?:\.|(?:__)?tests?(?:__)?\/)/
/** `examples/shop/vite.config.ts` */
const APP_CONFIG = /\/(?:vite|webpack|rspack|rollup|next|nuxt|astro|metro)\.config\.\w+$/

/** A folder with a package.json. Its tools are set up together. */
export class Package {
  readonly workspace: Workspace
  readonly manifestPath: Path
  readonly manifest: JsonObject
  /** The package's files, without those of the packages inside it. */
  readonly files: Path[]
  /** The configs that were opened, and the new ones. */
  readonly documents = new Map<string, Document | undefined>()
  /** A source that represents the app. It need not exist. */
  readonly importer: Path

  constructor(
    readonly project: ProjectIndex,
    readonly folder: Path,
  ) {
    const outer = project.workspace
    this.workspace = folder === outer.root ? outer : new Workspace({ ...outer.options, root: toNative(folder) })
    const { packages } = this.engine
    this.manifestPath = join(folder, 'package.json')
    this.manifest = packages.manifest(folder)!.data
    this.files = project.files.filter(file => packages.scopeOf(dirname(file)) === folder)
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

  /** The commands in the package's scripts that run one of these programs. */
  commandsOf(...programs: string[]): Command[] {
    return commandsOf(this.engine.packages.manifest(this.folder)!).filter(command => runs(command, programs))
  }

  /** The commands that run the program in the package's own folder, each as one line. */
  linesOf(program: string): string[] {
    return this.commandsOf(program)
      .filter(({ folder }) => folder === this.folder)
      .map(command => lineOf(command, program))
  }

  /** A file's path, relative to the package's folder. */
  nameOf(file: Path): string {
    return file.slice(withSlash(this.folder).length)
  }

  filesNamed(name: RegExp): Path[] {
    return this.files.filter(file => name.test(this.nameOf(file)))
  }

  /**
   * The files that the package's tools may run on. A root's Jest, for example, runs on every member. An app inside it
   * that has its own bundler and is not a member, such as an example, is left out.
   */
  reachableFiles(): Path[] {
    const below = this.project.files.filter(file => contains(this.folder, file))
    const { packages } = this.engine

    const apps = below
      .filter(file => APP_CONFIG.test(file))
      .map(dirname)
      .filter(folder => folder !== this.folder && packages.manifest(folder) && !this.project.members.includes(folder))
    return below.filter(file => !apps.some(app => contains(app, file)))
  }

  /** Whether a tool might find a config of that name here or above, even as a link or a file that Git ignores. */
  findsConfig(name: RegExp): boolean {
    const { disk } = this.workspace
    return [...ancestors(this.folder)].some(folder => [...disk.entries(folder)].some(entry => name.test(entry.name)))
  }

  /** The field of package.json that lists a dependency. */
  fieldOf(dependency: string): string | undefined {
    return fieldListing(this.engine.packages.manifest(this.folder)!, dependency)
  }

  /** The installed version of a dependency, or else its range in package.json. */
  versionOf(dependency: string): string | undefined {
    const { packages } = this.engine
    const installed = packages.find(dependency, this.folder)
    const field = this.fieldOf(dependency)
    const range = field && (this.manifest[field] as JsonObject)[dependency]
    const version = installed ? packages.manifest(installed)?.data.version : range
    return typeof version === 'string' ? version : undefined
  }

  /** Opens a config for editing. Returns undefined if it cannot be read or parsed. */
  open(path: Path): Document | undefined {
    return memo(this.documents, path, () => {
      const file = readText(path)
      try {
        return file && this.documentOf(new Script(path, file))
      } catch (error) {
        if (error instanceof ParseFailure) return undefined
        throw error
      }
    })
  }

  /** Creates a config for a tool that has none. It is written only if it is edited. */
  draft(name: string, text: string): Document {
    const path = join(this.folder, name)
    const file = toTextFile(path, Buffer.from(text))
    return memo(this.documents, path, () => this.documentOf(new Script(path, file)))!
  }

  private documentOf(script: Script): Document {
    return { script, editor: new Editor(script), cwd: toNative(this.folder) }
  }
}

/** The root package, and the members of its workspace. */
export function findPackages(project: ProjectIndex): Package[] {
  const { root, engine } = project.workspace
  if (!engine.packages.manifest(root)) {
    const cause = 'There is no package.json here. Run "init" in the folder of a package, or name it with --root.'
    throw new AliasError(cause, { file: root })
  }
  return [root, ...project.members].map(folder => new Package(project, folder))
}
