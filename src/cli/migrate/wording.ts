import type { Cause } from './plan.ts'

/** Each text completes `"name" is left, because …`. */
export const CAUSES: Record<Cause, string> = {
  unresolved: 'it reaches no file',
  differs: 'no new name reaches the same code and types under every condition',
  ambiguous:
    'a file of the same name with another extension is beside its file, and hosts choose differently between them',
  platform: 'with an extension it would no longer find its variant for each platform',
  'url-syntax': 'the new name would have a "#", "%" or "?", which Node reads as part of a URL',
  computed: 'the rest of the name is computed',
  lookup: 'the bundler looks it up by rules of its own',
  installed: 'it leads to a package or a URL',
  'ts-extension': '"rewriteRelativeImportExtensions" rewrites only relative imports',
  'catch-all': 'a key of "imports" cannot match every name',
  fallbacks: 'it has several targets, and Node tries only the first',
  'no-target': 'its target does not exist',
  'no-package': 'its importers have no package.json in the project',
  'outside-package': '"imports" cannot lead out of the importer\'s package',
  'old-resolution':
    'TypeScript does not read "imports" under this config. Set "moduleResolution" to "bundler" or "nodenext" first',
  'not-editable': 'its config is installed, ignored by git, a link or outside the root',
  'still-used': 'this file seems to use it and cannot be migrated',
  generated: 'the alias has several targets, and the one that is used depends on which files have been generated',
  'plain-node': 'this file runs with no plugin to resolve an alias',
  'quoted-by-tool': 'a tool\'s config has it too. Run "unplugin-aliases init" first, or remove it from that config',
  'read-by-tool': 'another tool reads it from "paths". Replace that tool with this package first',
  output:
    'no one entry of "imports" is sure to serve both the sources and the compiled output. Set "noEmit" if a bundler builds the project. For Node, set "module" to "nodenext" and one "rootDir", and import no assets',
  'runs-sources':
    '"imports" would name the output, which a script would then load in place of the sources. Load "unplugin-aliases/register" in it first',
}
