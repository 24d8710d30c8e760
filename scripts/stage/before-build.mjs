/**
 * electron-builder's hook. The staged Node and native files are this machine's, so an installer for
 * any other would build well and then fail to start.
 * @param {{ platform: { nodeName: string }, arch: string }} target
 * @returns {false} The shell needs no packages. Else it would be given all of the checkout's.
 */
export function beforeBuild({ platform, arch }) {
  const [wanted, staged] = [`${platform.nodeName} ${arch}`, `${process.platform} ${process.arch}`];
  if (wanted === staged) return false;
  throw new Error(`The engine is staged for ${staged}. Build for ${wanted} on such a machine.`);
}
