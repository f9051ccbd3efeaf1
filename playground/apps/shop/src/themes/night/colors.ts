export const file = 'apps/shop/src/themes/night/colors.ts'

export const colors = { '--paper': '#161b22', '--surface': '#222a35', '--ink': '#e8edf2', '--accent': '#7fd6ae' }
