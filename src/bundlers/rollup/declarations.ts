// TypeScript writes aliases into declaration files as they are, and plugins emit those as assets.
import type { OutputAsset, OutputBundle, PluginContext } from 'rollup'
import type { Disk } from '../../core/disk/disk.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { Edit } from '../../edit/splice.ts'
import type { Session } from '../shared/session.ts'
import { decode } from '../../core/disk/text.ts'
import { memo } from '../../core/memo.ts'
import { basename, dirname, isAbsolute, join, withForwardSlashes } from '../../core/paths.ts'
import { hasScriptExtension } from '../../core/scripts.ts'
import { findSpecifiersIfValid } from '../../edit/find.ts'
import { applyEdits, rename } from '../../edit/splice.ts'
import { importRequestOf, outputSpecifier, privateAlias } from '../shared/library.ts'

/** The `.d.ts` of `a.d.ts`, with the `m` of `a.d.mts`. */
const DECLARATION_ENDING = /\.d\.([cm]?)ts$/
/** The `.tsx` of `a.tsx`, and the `.d.ts` of `a.d.ts`. */
const SOURCE_ENDING = /(?:\.d)?\.[cm]?[jt]sx?$/

/** The declarations whose names start with `prefix` mirror the sources in `folder`. */
interface Layout {
  prefix: string
  folder: string
}

/** An alias among the `externals`, which the scripts keep, is kept here too. */
export function rewriteDeclarations(
  context: PluginContext,
  session: Session,
  bundle: OutputBundle,
  externals: Set<string>,
): void {
  const assets = Object.keys(bundle)
    .filter(name => DECLARATION_ENDING.test(name))
    .map(name => bundle[name])
    .filter(file => file.type === 'asset')
  if (!assets.length) return
  const { disk } = session.engine
  const layouts = likelyLayouts(disk, sourcesIn(context, session), assets)
  for (const asset of assets) {
    const code = typeof asset.source === 'string' ? asset.source : decode(Buffer.from(asset.source))
    const source = layouts.map(layout => sourceOf(disk, asset, layout)).find(Boolean)
    const specifiers = findSpecifiersIfValid(code, asset.fileName).filter(
      ({ kind, text }) => kind !== 'ambient' && !externals.has(text),
    )
    const { edits, left } = editsFor(session, code, specifiers, source && disk.native(source))
    if (edits.length) asset.source = applyEdits(code, edits)
    if (!left.size) continue
    const cause = source ? 'no file is there' : 'its source is not known'
    context.warn(`${asset.fileName} keeps the alias ${[...left].join(', ')}, since ${cause}. Use a relative import.`)
  }
}

function editsFor(
  session: Session,
  code: string,
  specifiers: Specifier[],
  source: string | undefined,
): { edits: Edit[]; left: Set<string> } {
  const edits: Edit[] = []
  const left = new Set<string>()
  for (const specifier of specifiers) {
    const importRequest = {
      ...importRequestOf(specifier, session.importerFor(source)),
      requestType: 'declaration' as const,
    }
    const answer = privateAlias(session, importRequest)
    if (!answer) continue
    const written = source && outputSpecifier(session, importRequest, answer)
    if (written) edits.push(rename(code, specifier, written))
    else left.add(JSON.stringify(specifier.text))
  }
  return { edits, left }
}

function sourcesIn(context: PluginContext, { engine }: Session): string[] {
  return [...context.getModuleIds()]
    .filter(id => isAbsolute(withForwardSlashes(id)) && hasScriptExtension(id))
    .map(id => engine.disk.inner(id))
    .filter(path => !engine.project.isInstalled(path))
}

/**
 * An asset does not name its source, and `rootDir` and `declarationDir` may be options of another plugin.
 * So each source and declaration of one name suggest a layout, and those that explain most declarations come first.
 */
function likelyLayouts(disk: Disk, sources: string[], assets: OutputAsset[]): Layout[] {
  const stemsByName = new Map<string, string[]>()
  for (const source of sources) {
    const stem = source.replace(SOURCE_ENDING, '')
    memo(stemsByName, basename(stem), () => []).push(stem)
  }
  const layouts = new Map<string, Layout>()
  for (const { fileName } of assets) {
    const stem = fileName.replace(DECLARATION_ENDING, '')
    const suggested = (stemsByName.get(basename(stem)) ?? []).map(source => layoutOf(stem, source))
    // Of the many `index` files, the one that shares most of its path says most.
    const shortest = Math.min(...suggested.map(({ prefix }) => prefix.length))
    for (const layout of suggested.filter(({ prefix }) => prefix.length === shortest))
      layouts.set(`${layout.prefix}\0${layout.folder}`, layout)
  }
  return [...layouts.values()]
    .map(layout => ({ layout, explained: assets.filter(asset => sourceOf(disk, asset, layout)).length }))
    .sort((a, b) => b.explained - a.explained)
    .map(({ layout }) => layout)
}

/** What is left of the two paths without the names that both end in. */
function layoutOf(declarationStem: string, sourceStem: string): Layout {
  const names = declarationStem.split('/')
  let folder = sourceStem
  while (names.at(-1) === basename(folder)) {
    names.pop()
    folder = dirname(folder)
  }
  return { prefix: names.map(name => `${name}/`).join(''), folder }
}

function sourceOf(disk: Disk, { fileName }: OutputAsset, { prefix, folder }: Layout): string | undefined {
  if (!fileName.startsWith(prefix)) return undefined
  const [ending, format] = DECLARATION_ENDING.exec(fileName)!
  const stem = join(folder, fileName.slice(prefix.length, -ending.length))
  // A component's declaration is named `a.vue.d.ts`.
  const endings = [`.${format}ts`, '.tsx', `.${format}js`, '.jsx', ending, '']
  return endings.map(candidate => disk.file(dirname(stem), basename(stem) + candidate)).find(Boolean)
}
