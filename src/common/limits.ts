/** Limits far above real use. A config that exceeds one is refused with an error that names the limit. */
export const LIMITS = {
  configBytes: 8 * 1024 * 1024,
  jsonDepth: 100,
  /** The longest chain of `extends` or of `references`. */
  chainDepth: 100,
  /** The longest specifier, without its query. No path is longer, so a longer specifier matches no rule. */
  specifierLength: 4096,
}
