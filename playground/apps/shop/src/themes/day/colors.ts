export const file = 'apps/shop/src/themes/day/colors.ts'

export const colors = { '--paper': '#f6f3ec', '--surface': '#fff', '--ink': '#26312b', '--accent': '#1f7a55' }
