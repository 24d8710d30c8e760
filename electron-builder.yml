# Packs what scripts/stage.ts lays out. `npm run installers` does both; see docs/installing.md.
appId: app.winnow.desktop
productName: Winnow
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
icon: assets/icon.png
publish: null

directories:
  app: release/stage/app
  output: release/installers
beforeBuild: ./scripts/stage/before-build.mjs

# From the engine's parent, because a node_modules directly under `from` is silently left out.
extraResources:
  - from: release/stage/resources
    to: .

fileAssociations:
  - ext: winnow
    name: Winnow.Project
    description: Winnow project
    mimeType: application/x-winnow-project
    role: Editor
    rank: Owner

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  # Playwright's Electron launcher needs this one, so the smoke test attaches to the page instead.
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # There are no cookies, and macOS would ask for the keychain.
  enableCookieEncryption: false
  # Setting fuses breaks Electron's own signature, and Apple silicon runs nothing without one.
  resetAdHocDarwinSignature: true

mac:
  target: dmg
  category: public.app-category.developer-tools
  hardenedRuntime: true
  entitlements: scripts/stage/entitlements.plist
  # Every binary inside the app is signed with these, the engine's Node among them.
  entitlementsInherit: scripts/stage/entitlements.plist

win:
  target: nsis
  signExts: [.node]
nsis:
  oneClick: false
  # The file association needs it.
  perMachine: true
  allowToChangeInstallationDirectory: true

# No AppImage: it registers no file type, and starts Electron without its sandbox.
linux:
  target: [deb, tar.gz]
  category: Science
  maintainer: The Winnow authors
  syncDesktopName: true
  # Paths, where the default would allow file: addresses.
  executableArgs: ['%F']
