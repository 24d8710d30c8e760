export function Palette(): null {
  return null;
}

export function PaletteButton(): null {
  return null;
}
