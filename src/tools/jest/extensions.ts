/** The default `moduleFileExtensions` of Jest 29 and 30. */
const JEST_DEFAULTS = ['.js,.mjs,.cjs,.jsx,.ts,.tsx,.json,.node', '.js,.mjs,.cjs,.jsx,.ts,.mts,.cts,.tsx,.json,.node']

/** Whether an extension is like `.ios.js`. Jest makes those from `haste.defaultPlatform` and `haste.platforms`. */
const hasPlatform = (extension: string): boolean => extension.lastIndexOf('.') > 0

/**
 * The extensions that the user chose, among those that Jest passes to a resolver. They come before TypeScript's order.
 */
export function userExtensions(extensions: readonly string[]): readonly string[] {
  const plain = extensions.filter(extension => !hasPlatform(extension))
  return JEST_DEFAULTS.includes(plain.join()) ? extensions.filter(hasPlatform) : extensions
}
