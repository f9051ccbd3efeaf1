import type { InputOptions } from 'rolldown'

/** The value of Rolldown's `tsconfig` option. Its older name, `resolve.tsconfigFilename`, still works. */
export const tsconfigIn = ({ tsconfig, resolve }: InputOptions = {}): unknown =>
  typeof tsconfig === 'string' ? tsconfig : resolve?.tsconfigFilename
