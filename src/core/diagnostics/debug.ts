import type { Answer } from '../types.ts'
import { NAME } from './errors.ts'
import { describeAnswer, describeRule } from './wording.ts'

/** `DEBUG=vite:*,unplugin-aliases` */
const SEPARATORS = /[\s,]+/

export function isDebugging(): boolean {
  const coversUs = (name: string): boolean =>
    name === NAME || (name.endsWith('*') && `${NAME}:`.startsWith(name.slice(0, -1)))
  return (process.env.DEBUG ?? '').split(SEPARATORS).some(coversUs)
}

export function logDecision(specifier: string, importer: string, answer: Answer | undefined): void {
  const outcome = answer ? `${describeAnswer(answer)}, by ${describeRule(answer.rule)}` : 'no rule'
  console.error(`[${NAME}] ${JSON.stringify(specifier)} from ${importer} -> ${outcome}`)
}
