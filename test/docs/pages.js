// Reads a page of the manual as a list of steps: files to write, and commands to run.
import fs from 'node:fs'
import path from 'node:path'
import { repository } from '../support/project.js'

/** A code block, with the line of text before it. */
const BLOCK = /^(.*)\n\n```(\w+)\n([^]*?)\n```$/gm
/** A line that only names files, such as "`a.json` and `b.json`:" */
const NAMES_FILES = /^`[^`]+`(?: and `[^`]+`)*:$/

export const textOf = page => fs.readFileSync(path.join(repository, page), 'utf8')

/** A block in `sh` has commands that must succeed. One in `console` has commands with their output. */
export function stepsIn(text) {
  // A block right after another has no line of its own before it.
  return [...text.replaceAll('```\n\n```', '```\n\n\n\n```').matchAll(BLOCK)].flatMap(([, before, language, code]) => {
    if (NAMES_FILES.test(before)) return before.match(/(?<=`)[^` ]+(?=`)/g).map(file => ({ file, code: `${code}\n` }))
    if (language === 'sh') return code.split('\n').map(command => ({ command }))
    if (language !== 'console') return [{ excerpt: code }]
    return code
      .split(/^\$ /m)
      .slice(1)
      .map(session => ({ command: session.split('\n')[0], output: session.split('\n').slice(1).join('\n').trim() }))
  })
}
