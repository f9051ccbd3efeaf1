import type { Path } from '../../common/paths.ts'
import type { Answer, Rule } from '../types.ts'
import { formatPlace } from '../../common/errors.ts'
import { toNative } from '../../common/paths.ts'

type ShowPath = (path: Path) => string

/** Such as `baseUrl "src" in tsconfig.json:4:7`. */
export function describeRule(rule: Rule, show: ShowPath = toNative): string {
  if (rule.source === 'appPackage') return "the app's packages"
  const place = rule.locate()
  const isWholeOption = ['baseUrl', 'rootDirs', 'moduleSuffixes'].includes(rule.source)
  const targets = rule.targets.length ? rule.targets.map(target => JSON.stringify(target)).join(', ') : 'nothing'
  const mapping = isWholeOption ? targets : `${JSON.stringify(rule.key)} -> ${targets}`
  const where = place ? formatPlace(place, show) : 'the options passed in code'
  return `${rule.source} ${mapping} in ${where}`
}

export function describeAnswer(answer: Answer, show: ShowPath = toNative): string {
  switch (answer.kind) {
    case 'file':
      return show(answer.path) + answer.query
    case 'package':
      return `the package ${JSON.stringify(answer.request + answer.query)} from ${show(answer.from)}`
    case 'external':
      return `the URL ${answer.url}`
    case 'missing':
      return 'no file'
  }
}
