// What the Node hook and the Jest resolver share: from an answer or a relative name to a file.
import type { Engine } from '../core/engine.ts'
import type { FileAnswer, Rule } from '../core/types.ts'
import { dirname, withSlash } from '../core/paths.ts'
import { Probe } from '../core/probe.ts'

const { resolve } = process.getBuiltinModule('node:path')

/** A package may ship its TypeScript beside the code that is meant to run. */
const INSTALLED_EXTENSIONS = ['.js', '.mjs', '.cjs', '.json']

/** `./store/`, `.`, `../..` */
const NAMES_FOLDER = /(?:^|\/)\.{0,2}$/
/** `/app/store/`, `C:\app\store\` */
const ENDS_IN_SLASH = /[/\\]$/

/** The file that a native path stands for when it lacks its extension or index, or names a source's output. Links are not followed. */
export function completePath(engine: Engine, nativePath: string): string | undefined {
  const { disk } = engine
  const path = disk.inner(nativePath)
  const find = (): string | undefined => {
    const { project } = engine
    const installed = project.isInstalled(disk.real(path))
    const probe = installed ? new Probe(disk, project.packages, INSTALLED_EXTENSIONS) : project.probe
    const target = ENDS_IN_SLASH.test(nativePath) ? withSlash(path) : path
    return probe.find({ kind: 'path', path: target, literal: installed })
  }
  let found = find()
  if (!found) {
    // The program itself may have written the file since its folder was listed.
    const changes = [dirname(path), path].map(folder => engine.invalidate(disk.native(folder)))
    if (changes.some(change => change !== 'none')) found = find()
  }
  return found && disk.native(found)
}

/** The native path that a relative or absolute specifier spells. It ends in a slash when only a folder can be meant. */
export function pathOf(specifier: string, folder: string): string {
  return resolve(folder, specifier) + (NAMES_FOLDER.test(specifier) ? '/' : '')
}

const isSubpathRule = ({ source }: Rule): boolean => source === 'imports' || source === 'exports'

/** To `require`, a query is part of the file's name, except on a target of package.json, which is a URL. */
export const queryForRequire = ({ rule, query }: FileAnswer): string => (isSubpathRule(rule) ? '' : query)
