/** Far above real use. A config past one of these is refused with an error that names it. */
export const LIMITS = {
  configBytes: 8 * 1024 * 1024,
  jsonDepth: 100,
  /** Of `extends`, and of `references`. */
  chainDepth: 100,
  /** Without its query. No file has so long a path, so a longer one matches no rule. */
  specifierLength: 4096,
}
