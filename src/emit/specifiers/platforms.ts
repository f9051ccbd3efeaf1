// React Native's bundlers, and web builds set up like them, take `a.ios.js` or `a.web.js` for the name `a`.
import type { Engine } from '../../core/engine.ts'
import { basename, dirname, withoutSlash, withSlash } from '../../core/paths.ts'
import { withoutExtension } from './file-names.ts'

const PLATFORMS = ['.ios', '.android', '.native', '.web']
const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mjs', '.cjs', '.json', '.d.ts']
/** The fields of a folder's package.json that take the place of `main` on one platform. */
const PLATFORM_FIELDS = ['browser', 'react-native']

/** The endings that make a file a variant of a name. */
export const PLATFORM_EXTENSIONS = PLATFORMS.flatMap(platform => EXTENSIONS.map(extension => platform + extension))

/**
 * Where a bundler may choose by platform among the files that an uncompleted `target` stands for: the target itself,
 * or, with a closing slash, the folder of that name. `file` is the editor's choice, if it has one.
 */
export function platformChoice(engine: Engine, target: string, file: string | undefined): string | undefined {
  const path = withoutSlash(target)
  const isFile = file !== undefined && !file.startsWith(withSlash(path))
  const stem = isFile ? path : `${withSlash(path)}index`
  const manifest = !isFile && engine.disk.isFolder(path) ? engine.project.packages.manifest(path)?.data : undefined
  if (file !== undefined && !isHostsChoice(file, stem, manifest)) return undefined
  if (path === target && hasVariants(engine, path)) return path
  if (isFile) return undefined
  const hasPlatformEntry = PLATFORM_FIELDS.some(field => manifest?.[field])
  return hasPlatformEntry || hasVariants(engine, stem) ? withSlash(path) : undefined
}

/** Otherwise the name was whole, or `moduleSuffixes`, `extensions` or a folder's `types` has settled it. */
function isHostsChoice(file: string, stem: string, manifest: Record<string, unknown> | undefined): boolean {
  const types = manifest?.typings ?? manifest?.types
  const isNamedByTypes = typeof types === 'string' && !types.includes('.d.') && basename(types) === basename(file)
  if (isNamedByTypes) return false
  if (manifest?.main ?? manifest?.module) return true
  const found = file.endsWith('.json') ? file.slice(0, -'.json'.length) : withoutExtension(file)
  return found !== file && ['', ...PLATFORMS].some(platform => found === stem + platform)
}

function hasVariants({ disk }: Engine, stem: string): boolean {
  const { entries } = disk.listing(dirname(stem))
  const name = basename(stem)
  return PLATFORM_EXTENSIONS.some(extension => entries?.has(name + extension))
}
