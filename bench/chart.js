const [LEFT, SCALE, ROW] = [290, 190, 20]

const escape = text => text.replace(/[<&]/g, character => `&#${character.charCodeAt(0)};`)

/** A bar per way, as an SVG image. `rows` are `{ host, way, ratio }`, with `NaN` for a build that fails. */
export function chart(rows) {
  let y = 36
  const bars = rows.flatMap(({ host, way, ratio }, index) => {
    const isFirst = rows[index - 1]?.host !== host
    y += isFirst ? ROW + 12 : ROW
    const fill = way === 'unplugin-aliases' ? '#1f7a55' : '#b4bac2'
    return [
      ...(isFirst ? [`<text x="16" y="${y}" font-weight="bold">${host}</text>`] : []),
      `<text x="${LEFT - 8}" y="${y}" text-anchor="end">${escape(way)}</text>`,
      `<rect x="${LEFT}" y="${y - 12}" width="${Math.round((ratio || 0) * SCALE)}" height="15" rx="2" fill="${fill}"/>`,
      `<text x="${LEFT + Math.round(Math.max(ratio || 0, 1) * SCALE) + 6}" y="${y}">${ratio ? ratio.toFixed(2) : 'fails'}</text>`,
    ]
  })
  const width = LEFT + Math.round(Math.max(...rows.map(({ ratio }) => ratio || 0)) * SCALE) + 60
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${y + 20}" font-family="sans-serif" font-size="13" fill="#26312b">`,
    `<rect width="100%" height="100%" fill="#fff"/>`,
    `<text x="16" y="26" font-size="15" font-weight="bold">A workspace's build time over that with relative paths (shorter is better)</text>`,
    ...bars,
    `<path d="M${LEFT + SCALE} 48V${y + 8}" stroke="#26312b" stroke-dasharray="3"/>`,
    '</svg>\n',
  ].join('\n')
}
