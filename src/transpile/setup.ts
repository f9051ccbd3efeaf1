// What the stage knows about a project before it has seen a file. An edit to a config replaces the whole object.
import type * as Babel from '@babel/core'
import type { Path } from '../common/paths.ts'
import type { Engine } from '../core/index.ts'
import type { ConfigFiles } from './config-files.ts'
import type { PathTest } from './selection.ts'
import { toNative } from '../common/paths.ts'
import { spelledForApp } from '../host/spelling.ts'
import { appFolder, findConfigFiles } from './config-files.ts'
import { noteLoadedText } from './freshness.ts'
import { isWrittenForRunningNode, usesJest } from './jest-config.ts'
import { createSelection, transpileOptions } from './selection.ts'
import { Toolchain } from './toolchain.ts'

/** The reasons for applying no config, in a host that runs no Babel. */
export const NOT_APPLIED = {
  off: '"transpile.babel" is false',
  none: 'the app has no Babel config',
  jests: "the app's Babel config is Jest's",
}

export class Setup {
  readonly takes: PathTest
  readonly toolchain: Toolchain
  readonly configFiles: ConfigFiles
  /** The option `transpile.babel`. */
  readonly babelOption: boolean | Babel.TransformOptions | undefined
  /** Whether the config may be Jest's: the app uses Jest, and `transpile.babel` is not set. */
  readonly mayBeJests: boolean
  /** Why no config is applied. Undefined if there is one to apply, as far as we can tell without loading Babel. */
  readonly notApplied: keyof typeof NOT_APPLIED | undefined
  /**
   * The options for loading the config. One object serves all files, since Babel caches by the identity of its lists.
   */
  readonly babelOptions: Babel.TransformOptions

  constructor(engine: Engine, appFolders: Path[]) {
    const options = transpileOptions(engine)
    this.takes = createSelection(engine, appFolders)
    this.toolchain = new Toolchain(engine)
    this.configFiles = options ? findConfigFiles(engine) : { found: [], projectWide: undefined, candidates: [] }
    this.babelOption = options ? options.babel : false
    const { found, projectWide } = this.configFiles
    this.mayBeJests = this.babelOption === undefined && found.length > 0 && usesJest(engine)

    const { ownOptions } = this
    const findsConfigItself = ownOptions?.root !== undefined || ownOptions?.rootMode !== undefined
    this.babelOptions = {
      cwd: toNative(spelledForApp(engine, appFolder(engine))),
      ...(projectWide && !findsConfigItself && { configFile: toNative(spelledForApp(engine, projectWide)) }),
      ...ownOptions,
    }

    for (const path of found) noteLoadedText(path, engine)
    if (this.babelOption === false) this.notApplied = 'off'
    else if (!found.length && !ownOptions) this.notApplied = 'none'
    else if (this.mayBeJests && found.every(path => isWrittenForRunningNode(path, engine))) this.notApplied = 'jests'
  }

  /** The Babel options that the user gave us. */
  get ownOptions(): Babel.TransformOptions | undefined {
    return typeof this.babelOption === 'object' ? this.babelOption : undefined
  }
}
