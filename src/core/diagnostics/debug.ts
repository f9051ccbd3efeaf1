import type { Answer } from '../types.ts'
import { NAME } from './errors.ts'
import { describeAnswer, describeRule } from './wording.ts'

export const isDebugging = (): boolean =>
  (process.env.DEBUG ?? '')
    .split(/[\s,]+/)
    .some(name => name === NAME || (name.endsWith('*') && `${NAME}:`.startsWith(name.slice(0, -1))))

export function logDecision(specifier: string, importer: string, answer: Answer | undefined): void {
  const outcome = answer ? `${describeAnswer(answer)}, by ${describeRule(answer.rule)}` : 'no rule'
  console.error(`[${NAME}] ${JSON.stringify(specifier)} from ${importer} -> ${outcome}`)
}
