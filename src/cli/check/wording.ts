import type { Workspace } from '../../project/workspace.ts'
import type { Fix, PatternFault, Problem } from './findings.ts'
import { NAME } from '../../common/errors.ts'
import { describeRule, starred } from '../../core/index.ts'
import { quote } from '../terminal.ts'

const FAULTS: Record<PatternFault, [cause: string, remedy: string]> = {
  underscore: ['has "_" where the wildcard "*" belongs', 'Replace it.'],
  'star-in-target-only': ['has a "*" in its target but none in its key', 'Give both one, or neither.'],
  'star-in-key-only': [
    'has a "*" in its key but none in its target, so every name leads to the same folder',
    'Add it.',
  ],
  'no-star': ['has no "*", so it matches no file in its folder', 'Give the key and the target one.'],
  'no-hash': ['must start with "#", as every key of "imports" does', 'Add it.'],
  'many-stars': ['has more than one "*"', 'Keep one.'],
  'no-dot': ['has a target without "./", which is read as a package, and there is none of that name', 'Add it.'],
  'regular-expression': [
    'is matched as text, not as a regular expression',
    'Write the key and the target with a "*", as in "@ui/*": "./src/ui/*".',
  ],
  'not-inside-package': [
    'has a target that is neither a package nor a "./" path inside this one',
    'Declare it in "paths" instead.',
  ],
}

const MOVE_LEFTOVER = `Move it to "paths" or to the option "alias", as "${NAME} init" does.`

export function describeFix(fix: Fix, workspace: Workspace): string {
  const { show } = workspace
  switch (fix.kind) {
    case 'other-specifier':
      return `Import ${quote(fix.specifier)} instead.`
    case 'doubled-extension': {
      const { extension, specifier, rule } = fix
      const target = rule.targets.find(written => written.endsWith(`*${extension}`))?.slice(0, -extension.length)
      return `The target already ends in ${quote(extension)}, which doubles the extension. Import ${quote(specifier)} instead, or change the target to ${quote(target)}.`
    }
    case 'doubled-folder':
      return `Targets start at "baseUrl" (${quote(fix.baseUrl)}), so ${quote(fix.written)} doubles the folder. Change the target to ${quote(fix.target)}.`
    case 'redeclare': {
      const isList = fix.source === 'paths' || fix.targets.length > 1
      return `Declare it as ${quote(fix.key)}: ${quote(isList ? fix.targets : fix.targets[0])}.`
    }
    case 'add-stars':
      return `A "*" is missing. ${describeFix({ kind: 'redeclare', ...starred(fix.rule), source: fix.rule.source }, workspace)}`
    case 'start-using': {
      const migration = fix.canMigrate ? ` "${NAME} migrate to-aliases --write" converts the "../" imports.` : ''
      return `To start using it, import ${quote(fix.specifier)}.${migration}`
    }
    case 'declare':
      return `Add ${quote(fix.key)}: ${quote([fix.target])} to "paths" in ${fix.config ? show(fix.config) : 'a new jsconfig.json'}.`
    case 'move-leftover':
      return `${quote(fix.key)} is declared in "_moduleAliases", and module-alias is not a dependency. ${MOVE_LEFTOVER}`
    case 'similar-file':
      return `Did you mean ${show(fix.file)}?`
  }
}

/** Describes a problem: what is wrong, and what to do about it. */
export function describe(problem: Problem, workspace: Workspace): [cause: string, fix: string] {
  const { show } = workspace
  const fixOr = (fallback: string): string =>
    'fix' in problem && problem.fix ? describeFix(problem.fix, workspace) : fallback
  if ('message' in problem)
    return [
      problem.message,
      problem.code === 'missing-config' ? 'Install or generate it, or correct the name.' : 'Correct or remove it.',
    ]
  switch (problem.code) {
    case 'unresolved-import': {
      const { specifier, rule, aim } = problem
      if (!rule)
        return [
          `${quote(specifier)} matches no alias and no package.`,
          fixOr('Declare an alias for it, or correct the import.'),
        ]
      return [
        `${quote(specifier)} reaches no file through ${describeRule(rule, show)}.`,
        fixOr(
          aim ? `Create ${show(aim)}, or correct the import.` : 'Give the rule a valid target, or correct the import.',
        ),
      ]
    }
    case 'case-mismatch':
      return [
        `${quote(problem.specifier)} reaches ${show(problem.file)} only on a disk that ignores case.`,
        fixOr("Write the alias's target in the case that it has on disk."),
      ]
    case 'invalid-pattern':
      return [`${quote(problem.rule.key)} ${FAULTS[problem.fault][0]}.`, fixOr(FAULTS[problem.fault][1])]
    case 'unsupported-alias':
      return [
        `${quote(problem.specifier)} is an alias, and ${problem.call} does not accept aliases.`,
        `Write ${quote(problem.relativePath)} instead.`,
      ]
    case 'missing-target':
      return [
        `${quote(problem.name)} points to ${show(problem.path)}, which does not exist.`,
        fixOr('Generate it first, or correct the target.'),
      ]
    case 'undeclared-alias':
      return [
        problem.isSelfName
          ? `Only the option "selfName" resolves ${quote(problem.specifier)}, so tsc and the editor do not find it.`
          : `${quote(problem.specifier)} names no package, and no alias is declared for it.`,
        fixOr('Declare one under "paths" in a tsconfig or jsconfig.'),
      ]
    case 'leftover-alias':
      return [`${quote(problem.key)} is declared in "_moduleAliases", which only module-alias reads.`, MOVE_LEFTOVER]
    case 'missing-package':
      return [
        `${quote(problem.rule.key)} points to ${quote(problem.target)}, which is neither a path nor a package that is installed or declared.`,
        'Install the package, or write a path that starts with "./".',
      ]
    case 'unused-alias':
      return [`No import uses ${quote(problem.rule.key)}.`, fixOr('Remove it.')]
    case 'hides-package':
      return problem.rule.key === '*'
        ? [
            `A file found through ${problem.rule.source === 'baseUrl' ? '"baseUrl"' : 'the key "*"'} hides the package ${quote(problem.name)}.`,
            'Rename the file, or declare a key with a prefix instead.',
          ]
        : [
            `${quote(problem.rule.key)} hides the package ${quote(problem.name)}.`,
            'If you do not want that, rename the alias.',
          ]
    case 'conflicting-sources':
      return [
        `${quote(problem.rule.key)} in "paths" disagrees with ${describeRule(problem.other, show)}. The editor follows the first and Node the second.`,
        'Remove one, or give both the same target.',
      ]
    case 'deprecated-base-url':
      return [
        '"baseUrl" is deprecated in TypeScript 6, and TypeScript 7 drops it.',
        `Run "${NAME} migrate drop-base-url".`,
      ]
    case 'skipped-file':
      return [
        `Not checked, because ${problem.cause}.`,
        problem.isNamed ? 'Leave it out of the paths.' : 'Fix it, or list it in .gitignore.',
      ]
  }
}
