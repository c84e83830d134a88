appId: org.pipit.app
productName: Pipit
copyright: The Pipit contributors
directories:
  output: release
  buildResources: assets
extraMetadata:
  main: dist/electron.cjs
  desktopName: pipit-app.desktop
  # A deb must name a home page. This is the paper that Pipit's method comes from.
  homepage: https://arxiv.org/abs/2110.07478
files:
  - dist/electron.cjs
  - dist/preload.cjs
  - dist/worker.cjs
  - dist/renderer/**
  - assets/icon.png
  - dist/licences.txt
  - LICENSE
afterPack: scripts/pack-command-line.mjs
asar: true
npmRebuild: false
publish: null
artifactName: Pipit-${version}-${os}-${arch}.${ext}
toolsets:
  # The default runtime needs libfuse2, which Ubuntu 24.04 does not come with.
  appimage: 1.0.3
fileAssociations:
  - ext: pipit
    name: Pipit project
    description: Pipit project
    mimeType: application/x-pipit
    role: Editor
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
  resetAdHocDarwinSignature: true
linux:
  target: [AppImage, deb]
  # The deb links this name in /usr/bin, and `pipit` is the command line's.
  executableName: pipit-app
  icon: assets/icon.png
  category: Science
  maintainer: The Pipit contributors
  synopsis: See, hear and test how bird calls vary
win:
  target: nsis
  icon: assets/icon.png
nsis:
  # Into the user's own folder, with no question that could lead to an administrator's password.
  oneClick: true
  perMachine: false
mac:
  target: dmg
  icon: assets/icon.png
  category: public.app-category.education
  minimumSystemVersion: '13.0'
  # macOS calls an app with no signature damaged, and offers no way to open it. An ad hoc one gets "Open Anyway".
  identity: '-'
  hardenedRuntime: false
