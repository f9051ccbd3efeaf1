import type { Answer } from '../types.ts'
import { NAME } from '../../common/errors.ts'
import { describeAnswer, describeRule } from './wording.ts'

export function logDecision(specifier: string, importer: string, answer: Answer | undefined): void {
  const outcome = answer ? `${describeAnswer(answer)}, by ${describeRule(answer.rule)}` : 'no rule'
  console.error(`[${NAME}] ${JSON.stringify(specifier)} from ${importer} -> ${outcome}`)
}
