// What the stage knows of a project before it has seen a file. A config edit replaces it whole.
import type * as Babel from '@babel/core'
import type { Project } from '../core/project.ts'
import type { ConfigFiles } from './config-files.ts'
import type { PathTest } from './selection.ts'
import { appFolder, findConfigFiles } from './config-files.ts'
import { noteLoadedText } from './freshness.ts'
import { isWrittenForRunningNode, usesJest } from './jest-config.ts'
import { createSelection, transpileOptions } from './selection.ts'
import { Toolchain } from './toolchain.ts'

/** Why no config is applied where the host runs no Babel. */
export const NOT_APPLIED = {
  off: '"transpile.babel" is false',
  none: 'the app has no Babel config',
  jests: "the app's Babel config is Jest's",
}

export class Setup {
  readonly takes: PathTest
  readonly toolchain: Toolchain
  readonly configFiles: ConfigFiles
  /** `transpile.babel`. */
  readonly babelOption: boolean | Babel.TransformOptions | undefined
  /** Nobody has overruled us, and the app uses Jest. */
  readonly mayBeJests: boolean
  /** `undefined` when there is a config to apply, as far as can be told without loading Babel. */
  readonly notApplied: keyof typeof NOT_APPLIED | undefined
  /** One object for all files, since Babel caches by the identity of its lists. */
  readonly babelOptions: Babel.TransformOptions

  constructor(project: Project, appFolders: string[]) {
    const { disk } = project
    const options = transpileOptions(project)
    this.takes = createSelection(project, appFolders)
    this.toolchain = new Toolchain(project)
    this.configFiles = options ? findConfigFiles(project) : { found: [], projectWide: undefined, candidates: [] }
    this.babelOption = options ? options.babel : false
    const { found, projectWide } = this.configFiles
    this.mayBeJests = this.babelOption === undefined && found.length > 0 && usesJest(project)

    const { ownOptions } = this
    const findsConfigItself = ownOptions?.root !== undefined || ownOptions?.rootMode !== undefined
    this.babelOptions = {
      cwd: disk.native(appFolder(project)),
      ...(projectWide && !findsConfigItself && { configFile: disk.native(projectWide) }),
      ...ownOptions,
    }

    for (const path of found) noteLoadedText(path, project)
    if (this.babelOption === false) this.notApplied = 'off'
    else if (!found.length && !ownOptions) this.notApplied = 'none'
    else if (this.mayBeJests && found.every(path => isWrittenForRunningNode(path, project))) this.notApplied = 'jests'
  }

  /** The Babel options that the user gave us. */
  get ownOptions(): Babel.TransformOptions | undefined {
    return typeof this.babelOption === 'object' ? this.babelOption : undefined
  }
}
