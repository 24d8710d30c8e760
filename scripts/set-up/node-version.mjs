/**
 * The build needs `require()` of ES modules, which Node 21 and the early 22 releases lack.
 * @param {string} version As in `process.versions.node`.
 * @returns {void}
 */
export function checkNodeVersion(version) {
  const [major, minor] = version.split('.').map(Number);
  if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) return;
  throw new Error(`Winnow needs Node 22.12 or newer, or Node 20 from 20.19. This is ${version}.`);
}
