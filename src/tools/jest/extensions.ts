/** `moduleFileExtensions` in Jest 29 and 30. */
const JEST_DEFAULTS = ['.js,.mjs,.cjs,.jsx,.ts,.tsx,.json,.node', '.js,.mjs,.cjs,.jsx,.ts,.mts,.cts,.tsx,.json,.node']

/** `.ios.js`, as Jest makes them from `haste.defaultPlatform` and `haste.platforms`. */
const hasPlatform = (extension: string): boolean => extension.lastIndexOf('.') > 0

/** Those of the extensions that Jest hands a resolver which the user chose. They come before TypeScript's order. */
export function userExtensions(extensions: readonly string[]): readonly string[] {
  const plain = extensions.filter(extension => !hasPlatform(extension))
  return JEST_DEFAULTS.includes(plain.join()) ? extensions.filter(hasPlatform) : extensions
}
