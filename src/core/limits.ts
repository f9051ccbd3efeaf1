/** Far above real use. Input past one of these is refused with an error that names it. */
export const LIMITS = {
  configBytes: 8 * 1024 * 1024,
  jsonDepth: 100,
  /** Of `extends`, and of `references`. */
  chainDepth: 100,
}
