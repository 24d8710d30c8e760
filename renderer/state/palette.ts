export function showPalette(): void {}

export function showShortcuts(): void {}
