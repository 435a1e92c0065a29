# The .deb and .rpm packages. .ci/release sets the variables, and runs nfpm in a
# folder that has the binary and, under share/, all the rest.
name: crush
arch: ${GOARCH}
version: ${VERSION}
release: "1"
section: science
priority: optional
maintainer: The crush project
license: Apache-2.0
description: |-
  Tell whether a random number generator can be trusted
  crush runs statistical batteries, TestU01's among them, on a generator in C,
  on any program's output or on a file of data. It also tests dice, shuffles and
  samplers, estimates entropy, and computes figures of merit from structure.
contents:
  - src: crush
    dst: /usr/bin/crush
  - src: share/doc
    dst: /usr/share/doc/crush
    type: tree
  - src: share/man/*.1.gz
    dst: /usr/share/man/man1/
  - src: share/completions/crush.bash
    dst: /usr/share/bash-completion/completions/crush
  - src: share/completions/crush.fish
    dst: /usr/share/fish/vendor_completions.d/crush.fish
  - src: share/completions/crush.zsh
    dst: /usr/share/zsh/vendor-completions/_crush
    packager: deb
  - src: share/completions/crush.zsh
    dst: /usr/share/zsh/site-functions/_crush
    packager: rpm
  - src: share/doc/NOTICE
    dst: /usr/share/doc/crush/copyright
    packager: deb
# Only c: and lib: sources need a compiler.
overrides:
  deb:
    recommends: [gcc | c-compiler, libc6-dev | libc-dev]
  rpm:
    recommends: [gcc]
