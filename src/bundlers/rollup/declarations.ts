// Replaces aliases in the declaration files of a bundle. TypeScript leaves aliases there as they are, and plugins emit
// those files as assets, or write them to the disk.
import type { OutputBundle, PluginContext } from 'rollup'
import type { Files } from '../../common/files.ts'
import type { Path } from '../../common/paths.ts'
import type { Answer } from '../../core/index.ts'
import type { ImportRequest } from '../../host/import-request.ts'
import type { Session } from '../shared/session.ts'
import { memo } from '../../common/memo.ts'
import {
  append,
  basename,
  childOf,
  contains,
  dirname,
  isAbsolute,
  join,
  lastSegment,
  showFrom,
  toNative,
  toPath,
  withForwardSlashes,
} from '../../common/paths.ts'
import { DECLARATION_ENDING, hasScriptExtension, isTypeScript } from '../../common/scripts.ts'
import { decode } from '../../common/text.ts'
import { rewriteImports } from '../../edit/rewrite.ts'
import { readTextFile } from '../../edit/text-file.ts'
import { importRequestOf } from '../../host/import-request.ts'
import { fileIn } from '../shared/importers.ts'
import { outputSpecifier, privateAlias } from '../shared/library.ts'

const { readdirSync, statSync, writeFileSync } = process.getBuiltinModule('node:fs')

/** The `.tsx` of `a.tsx`, and the `.d.ts` of `a.d.ts`. */
const SOURCE_ENDING = /(?:\.d)?\.[cm]?[jt]sx?$/

/** `node_modules`, `.git` */
const NOT_OUTPUT = /^(?:node_modules$|\.)/

/** The declarations whose names start with `prefix` mirror the sources in `folder`. */
interface Layout {
  prefix: string
  folder: Path
}

interface Declaration {
  /** The path from the output folder, or from a folder above it. */
  fileName: string
  code: string
  save: (code: string) => void
  /** Its folder, if that is outside the bundler's output. Such a file may be a generated source. */
  strayFolder?: Path
}

export function emittedDeclarations(bundle: OutputBundle): Declaration[] {
  return Object.keys(bundle)
    .filter(name => DECLARATION_ENDING.test(name))
    .map(name => bundle[name])
    .filter(file => file.type === 'asset')
    .map(asset => ({
      fileName: asset.fileName,
      code: typeof asset.source === 'string' ? asset.source : decode(Buffer.from(asset.source)),
      save: code => (asset.source = code),
    }))
}

/**
 * The declarations that were written to the disk since a time. The plugin that writes them may have its own output
 * folder, so the whole root is searched, without other packages.
 */
export function writtenDeclarations(root: Path, outDir: Path, since: number): Declaration[] {
  const top = contains(root, outDir) ? root : outDir
  const declarationsIn = (folder: Path): Path[] => {
    const entries = readdirSync(toNative(folder), { withFileTypes: true })
    const isOtherPackage =
      !contains(folder, outDir) && !contains(outDir, folder) && entries.some(({ name }) => name === 'package.json')
    return (isOtherPackage ? [] : entries).flatMap(entry => {
      const path = childOf(folder, entry.name)
      if (entry.isDirectory()) return NOT_OUTPUT.test(entry.name) && !contains(path, outDir) ? [] : declarationsIn(path)
      return entry.isFile() && DECLARATION_ENDING.test(path) ? path : []
    })
  }
  return declarationsIn(top)
    .filter(path => statSync(toNative(path)).mtimeMs >= since)
    .map(path => ({
      fileName: showFrom(top, path),
      code: readTextFile(path).text,
      save: code => writeFileSync(toNative(path), code),
      strayFolder: outDir !== root && contains(outDir, path) ? undefined : dirname(path),
    }))
}

/**
 * Rewrites declaration files. An alias in `externals` stays, as it does in the scripts. `isWhole` says that no other
 * declaration will be written, so an alias to a source without one must be reported.
 */
export function rewriteDeclarations(
  context: PluginContext,
  session: Session,
  assets: Declaration[],
  externals: Set<string>,
  isWhole = false,
): void {
  if (!assets.length) return
  const { disk } = session.engine
  const layouts = likelyLayouts(disk, sourcesIn(context, session), assets)
  const sources = assets.map(asset => layouts.map(layout => sourceOf(disk, asset, layout)).find(Boolean))
  const declared = new Set(sources)
  const lacksDeclaration = (answer: Answer): boolean =>
    isWhole && answer.kind === 'file' && isTypeScript(answer.path) && !declared.has(answer.path)
  for (const [index, asset] of assets.entries()) {
    const source = sources[index]
    if (asset.strayFolder && (!source || dirname(source) === asset.strayFolder)) continue
    const left = new Set<string>()
    const rewritten = rewriteImports({ code: asset.code, file: asset.fileName }, specifier => {
      if (specifier.kind === 'ambient' || externals.has(specifier.text)) return undefined
      const importer = source ?? fileIn(session.engine.root)
      const importRequest: ImportRequest = { ...importRequestOf(specifier, importer), requestType: 'declaration' }
      const answer = privateAlias(session, importRequest)
      const written =
        answer && source && !lacksDeclaration(answer) ? outputSpecifier(session, importRequest, answer) : undefined
      if (answer && !written) left.add(JSON.stringify(specifier.text))
      return written
    })
    if (rewritten) asset.save(rewritten.code)
    if (!left.size) continue
    const cause = source ? 'no file is there' : 'its source is not known'
    context.warn(`${asset.fileName} keeps the alias ${[...left].join(', ')}, since ${cause}. Use a relative import.`)
  }
}

function sourcesIn(context: PluginContext, { engine }: Session): Path[] {
  return [...context.getModuleIds()]
    .filter(id => isAbsolute(withForwardSlashes(id)) && hasScriptExtension(id))
    .map(id => toPath(id))
    .filter(path => !engine.isInstalled(path))
}

/**
 * Guesses where the declaration files come from. An asset does not name its source, and `rootDir` may be another
 * plugin's option. So each pair of a source and a declaration with the same name suggests a layout. The layouts that
 * explain the most declarations come first.
 */
function likelyLayouts(disk: Files, sources: Path[], assets: Declaration[]): Layout[] {
  const stemsByName = new Map<string, Path[]>()
  for (const source of sources) {
    const stem = source.replace(SOURCE_ENDING, '') as Path
    memo(stemsByName, basename(stem), () => []).push(stem)
  }
  const layouts = new Map<string, Layout>()
  for (const { fileName } of assets) {
    const stem = fileName.replace(DECLARATION_ENDING, '')
    const suggested = (stemsByName.get(lastSegment(stem)) ?? []).map(source => layoutOf(stem, source))
    // Many files are named `index`. The one that shares the longest part of its path is the best hint.
    const shortest = Math.min(...suggested.map(({ prefix }) => prefix.length))
    for (const layout of suggested.filter(({ prefix }) => prefix.length === shortest))
      layouts.set(`${layout.prefix}\0${layout.folder}`, layout)
  }
  return [...layouts.values()]
    .map(layout => ({ layout, explained: assets.filter(asset => sourceOf(disk, asset, layout)).length }))
    .sort((a, b) => b.explained - a.explained)
    .map(({ layout }) => layout)
}

/** The layout that is left after removing the folder names that both paths end in. */
function layoutOf(declarationStem: string, sourceStem: Path): Layout {
  const names = declarationStem.split('/')
  let folder = sourceStem
  while (names.at(-1) === basename(folder)) {
    names.pop()
    folder = dirname(folder)
  }
  return { prefix: names.map(name => `${name}/`).join(''), folder }
}

function sourceOf(disk: Files, { fileName }: Declaration, { prefix, folder }: Layout): Path | undefined {
  if (!fileName.startsWith(prefix)) return undefined
  const [ending, format] = DECLARATION_ENDING.exec(fileName)!
  const stem = join(folder, fileName.slice(prefix.length, -ending.length))
  // A component's declaration is named `a.vue.d.ts`.
  const endings = [`.${format}ts`, '.tsx', `.${format}js`, '.jsx', ending, '']
  return endings.map(candidate => disk.file(append(stem, candidate))).find(Boolean)
}
