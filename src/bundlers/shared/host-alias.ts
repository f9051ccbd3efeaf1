/** Whether one of the host's own `alias` keys matches. Those come first, as they do in Vite. */
export function matchesHostAlias(keys: readonly string[], request: string): boolean {
  return keys.some(key => {
    if (key.endsWith('$')) return request === key.slice(0, -1)
    const [prefix, suffix] = key.split('*')
    return suffix === undefined
      ? request.startsWith(key) && /^(?:[/\\?]|$)/.test(request.slice(key.length))
      : request.startsWith(prefix) && request.endsWith(suffix)
  })
}
