appId: org.pipit.app
productName: Pipit
copyright: The Pipit contributors
directories:
  output: release
  buildResources: assets
extraMetadata:
  main: dist/electron.cjs
  desktopName: pipit.desktop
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
asar: true
npmRebuild: false
publish: null
artifactName: Pipit-${version}-${os}-${arch}.${ext}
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
  icon: assets/icon.png
  category: Science
  maintainer: The Pipit contributors
  synopsis: See, hear and test how bird calls vary
win:
  target: nsis
  icon: assets/icon.png
nsis:
  oneClick: false
  # The installer registers the file association only when it installs for all users.
  perMachine: true
  allowToChangeInstallationDirectory: true
mac:
  target: dmg
  icon: assets/icon.png
  category: public.app-category.education
